//! The `origami` command takes the crate's files, and the crate takes the command's.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use origami_halo2::{MoreOptions, Prover, Verifier};

use crate::runs::{add, chained, folded};
use crate::{finish, options, values};

/// The command named by `ORIGAMI`, or else one that is built for the purpose.
fn command() -> PathBuf {
    if let Some(path) = env::var_os("ORIGAMI") {
        return fs::canonicalize(path).expect("ORIGAMI names the command");
    }
    // The crate's own build folder has the library compiled already.
    let build = Path::new(env!("OUT_DIR")).join("build");
    let cmake = |arguments: &[&str]| {
        let output = Command::new("cmake")
            .args(arguments)
            .current_dir(&build)
            .output();
        assert_status(&output.unwrap(), 0);
    };
    cmake(&[".", "-DORIGAMI_COMMAND=ON"]);
    cmake(&["--build", ".", "--target", "origami"]);
    build.join("origami")
}

#[track_caller]
fn assert_status(output: &Output, status: i32) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
}

#[test]
fn files_pass_between_the_crate_and_the_command() {
    let (command, folder, shape) = (command(), tempfile::tempdir().unwrap(), chained());
    let write = |name: &str, bytes: &[u8]| fs::write(folder.path().join(name), bytes).unwrap();
    let read = |name: &str| fs::read(folder.path().join(name)).unwrap();
    let origami = |line: &str, status| {
        let mut call = Command::new(&command);
        let output = call
            .args(line.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_status(&output, status);
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let trace = |(plan, instances): (_, Vec<_>)| shape.trace(&plan, &instances).unwrap();
    write("circuit", &shape.save().unwrap());
    write("steps", &[trace(add(1, 2)), trace(add(3, 4))].concat());
    origami("check circuit steps", 0);

    origami("prove circuit steps -o theirs", 0);
    origami("key circuit -o key", 0);
    let from_key = Verifier::from_key(&read("key"), &options()).unwrap();
    for mut verifier in [from_key, Verifier::new(&shape, &options()).unwrap()] {
        let statement = verifier.verify(&read("theirs")).unwrap();
        assert_eq!(statement.end("total"), Some(values(&[7])));
        write("expected", statement.to_json().unwrap().as_bytes());
    }
    write(
        "ours",
        &folded(&shape, &options(), &[(1, 2), (3, 4)])
            .finish()
            .unwrap(),
    );
    origami("verify circuit ours --expect expected", 0);

    origami("fold circuit steps --state state", 0);
    let mut prover = Prover::resume(&shape, &options(), &read("state")).unwrap();
    prover.fold_all([add(7, 1)]).unwrap();
    assert_eq!(finish(&shape, &mut prover).unwrap().steps(), 3);

    let wrong_sum = add(1, 2).0.with_advice(&[(0, 0, 1), (0, 1, 2), (0, 2, 4)]);
    write("false", &trace((wrong_sum, vec![values(&[1, 2, 4])])));
    assert!(origami("check circuit false", 1).contains("planned gate"));

    // A prover that writes its own trace cannot use the instance cells beyond those declared.
    let longer = origami_halo2::Instances::new(&[4]);
    let longer = origami_halo2::Shape::new(crate::plan::K, &add(1, 2).0, &longer).unwrap();
    let cheat = longer
        .trace(&add(1, 2).0, &[values(&[1, 2, 3, 9])])
        .unwrap();
    write("cheat", &cheat);
    assert!(origami("check circuit cheat", 1).contains("beyond its length"));
    origami("prove circuit cheat --no-check -o forged", 0);
    origami("verify circuit forged", 1);
}

#[test]
fn a_key_for_the_evm_gives_the_contract_and_its_call() {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stored/v2");
    let [key, proof] = ["evm.key", "evm.proof"].map(|name| fs::read(stored.join(name)).unwrap());
    let mut more = MoreOptions::default();
    more.evm = true;
    let mut verifier = Verifier::from_key_with(&key, &Default::default(), &more).unwrap();
    let contract = verifier.solidity().unwrap();
    assert!(contract.contains("contract OrigamiVerifier"));
    let call = verifier.calldata(&proof).unwrap();
    let last_word = &proof[proof.len() - 32..];
    assert!(call.windows(32).any(|word| word == last_word));
    assert!(verifier.calldata(&proof[..proof.len() - 1]).is_err());
}
