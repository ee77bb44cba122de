//! Builds the C library with CMake, and links it with what it needs.

fn main() {
    if cfg!(clippy) {
        return; // It links nothing.
    }
    for input in ["CMakeLists.txt", "cmake", "include", "src"] {
        println!("cargo:rerun-if-changed=../{input}");
    }
    // Optimized in every Cargo profile: a debug build of the prover is of no use to a caller.
    let build = cmake::Config::new("..")
        .profile("Release")
        .define("ORIGAMI_TESTS", "OFF")
        .define("ORIGAMI_COMMAND", "OFF")
        .define("ORIGAMI_INSTALL", "OFF")
        .build_target("origami_static")
        .build()
        .join("build");
    println!("cargo:rustc-link-search=native={}", build.display());
    println!("cargo:rustc-link-lib=static=origami");

    for package in ["libsodium", "gmp", "jansson"] {
        if let Err(error) = pkg_config::probe_library(package) {
            panic!("Origami needs {package}: {error}");
        }
    }
}
