"""Seeded random circuits, with hints of every shape that circom allows."""

import random

P = 21888242871839275222246405745257275088548364400416034343698204186575808495617
EDGES = [0, 1, 2, 3, 31, 32, 63, 64, 253, 254, 255, P // 2, P // 2 + 1]
EDGES += [2**k + d for k in (31, 32, 62, 63, 64, 128, 253) for d in (-2, -1, 0, 1)]
BINARY = "+ - * + - * / ** << >> & | ^ && || == != < > <= >=".split()
WIDTH = 4


def value(rng):
    size = rng.choice([rng.choice(EDGES), rng.randrange(8), rng.getrandbits(rng.randrange(1, 254))])
    return rng.choice([size, size, -size]) % P


class Writer:
    """Writes the functions and templates of one circuit. A wild body has loops, indices or returns
    that depend on the inputs."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.functions = 0
        self.loops = 0

    def expression(self, wild, depth=2):
        rng = self.rng
        kind = rng.randrange(12) if depth else rng.randrange(3)
        if kind == 0:
            return str(value(rng))
        if kind < 3:
            return f"v[{self.index(wild and depth)}]"
        a, b = self.expression(wild, depth - 1), self.expression(wild, depth - 1)
        if kind == 3:
            return f"({rng.choice('-!~')}{a})"
        if kind == 4:
            divisor = f"({b} * v[0] + {rng.randrange(1, 2 ** rng.choice([9, 70, 200]))})"
            return f"({a} {rng.choice(['%', chr(92)])} {divisor})"
        if kind == 5 and self.functions:
            return f"f{rng.randrange(0, self.functions, 2)}(v, {a})"
        # With a variable on the right, the compiler does not refuse a constant out of range.
        operator = rng.choice(BINARY)
        return f"({a} {operator} {f'v[{self.index(False)}]' if b[0] != 'v' else b})"

    def index(self, wild):
        place = self.rng.randrange(WIDTH)
        return f"v[{place}] % {WIDTH}" if wild and self.rng.random() < 0.2 else str(place)

    def statement(self, wild, depth, returns):
        rng = self.rng
        kind = rng.randrange(10) if depth else 0
        if kind == 3 and self.functions > 1:
            return f"v = f{rng.randrange(1, self.functions, 2)}(v, {self.expression(wild)});"
        if kind < 4:
            return f"v[{self.index(wild)}] {rng.choice(['=', '+=', '^='])} {self.expression(wild)};"
        body = self.block(wild, depth - 1, returns)
        if kind < 7:
            other = rng.choice(["", f" else {self.block(wild, depth - 1, returns)}"])
            test = f"{self.expression(wild, 1)} {rng.choice(['<', '&', '>='])}"
            return f"if ({test} v[{self.index(False)}]) {body}{other}"
        if kind < 9 or not wild:
            self.loops += 1
            name = f"i{self.loops}"
            bound = f"v[{self.index(False)}] % 3" if wild else rng.randrange(3)
            return f"for (var {name} = 0; {name} < {bound}; {name}++) {body}"
        action = returns or 'log(v[1], "and", v[2]);'
        return f"if (v[{self.index(False)}] & 1) {{ {action} }}"

    def block(self, wild, depth, returns):
        count = self.rng.randrange(1, 4)
        return "{\n" + "\n".join(self.statement(wild, depth, returns) for _ in range(count)) + "\n}"

    def function(self):
        """The even ones give a number, and the odd ones an array."""
        ending = "return v;" if self.functions % 2 else "return v[0] + v[1] - v[2] * v[3];"
        body = self.block(self.rng.random() < 0.5, 2, ending)
        text = f"function f{self.functions}(w, x) {{ var v[{WIDTH}] = w; v[0] += x; {body}"
        self.functions += 1
        return f"{text} {ending} }}"

    def template(self, number):
        rng = self.rng
        inner = f"T{rng.randrange(number)}()(hint)" if number and rng.random() < 0.4 else "hint"
        return f"""template T{number}() {{
            signal input in[{WIDTH}];
            signal output out[{WIDTH}];
            var v[{WIDTH}] = in;
            {self.block(rng.random() < 0.3, 2, None)}
            signal hint[{WIDTH}] <-- v;
            signal next[{WIDTH}] <== {inner};
            for (var k = 0; k < {WIDTH}; k++) {{ out[k] <== next[k] * in[k] + hint[k]; }}
        }}"""


def circuit(seed, templates=24):
    """Its input is in[templates][WIDTH]."""
    writer = Writer(seed)
    parts = [writer.function() for _ in range(6)] + [writer.template(n) for n in range(templates)]
    uses = "\n".join(f"out[{n}] <== T{n}()(in[{n}]);" for n in range(templates))
    return f"""pragma circom 2.1.0;
        {chr(10).join(parts)}
        template Main() {{
            signal input in[{templates}][{WIDTH}];
            signal output out[{templates}][{WIDTH}];
            {uses}
        }}
        component main = Main();"""


def steps(seed, count, templates=24):
    rng = random.Random(seed)
    return [{"in": [value(rng) for _ in range(templates * WIDTH)]} for _ in range(count)]
