#include "fold/layout.h"

#include "field/vector.h"

static instance_layout lay_out(const relation *rel, bool compressed, bool logarithmic) {
    instance_layout layout = {
        .rel = rel,
        .compressed = compressed,
        .logarithmic = logarithmic,
        .degree = 1,
        .points = rel->committed + rel->links.count,
        .slacks = rel->gates.count,
        .scalars = SCALAR_CHALLENGES + rel->challenges.count,
    };
    for (size_t i = 0; i < rel->gates.count; i++) {
        layout.degree = (uint32_t)max_size(layout.degree, relation_gate_degree(rel, i));
    }
    size_t row_bits = (size_t)__builtin_ctzll(rel->rows);
    if (compressed) {
        layout.slacks = 1;
        // The square root of the rows, rounded up to a power of two.
        layout.period = (size_t)1 << (row_bits + 1) / 2;
        layout.w = layout.scalars;
        layout.p = layout.w + rel->gates.count;
        layout.q = layout.p + layout.period;
        layout.scalars = logarithmic ? layout.p + row_bits : layout.q + rel->rows / layout.period;
    }
    layout.beta = logarithmic ? layout.p : layout.scalars;
    for (size_t i = 0; i < layout.slacks; i++) {
        layout.cross_terms += layout_slack_degree(&layout, i) - 1;
    }
    return layout;
}

instance_layout layout_of(const relation *rel, origami_scheme scheme) {
    return lay_out(rel, scheme == ORIGAMI_SCHEME_PROTOSTAR, false);
}

instance_layout layout_for_recursion(const relation *rel) {
    return lay_out(rel, true, true);
}

bool layout_has_commitments(const instance_layout *layout) {
    bool has = layout->rel->committed > 0;
    for (size_t i = 0; i < layout->rel->links.count; i++) {
        has |= !layout_link_is_plain(layout, layout->rel->links.items[i].count);
    }
    return has;
}

void layout_spread_weights(const instance_layout *layout, weight_seeds seeds, fr factor,
                           fr *scalars) {
    if (!layout->compressed) {
        return;
    }
    vec_powers(scalars + layout->w, factor, seeds.gates, layout->p - layout->w);
    if (layout->logarithmic) {
        for (size_t b = layout->beta; b < layout->scalars; b++) {
            scalars[b] = b == layout->beta ? seeds.rows : fr_square(scalars[b - 1]);
        }
        return;
    }
    fr stride = fr_pow(seeds.rows, layout->period);
    vec_powers(scalars + layout->p, factor, seeds.rows, layout->period);
    vec_powers(scalars + layout->q, factor, stride, layout->scalars - layout->q);
}

fr layout_weigh_rows(const instance_layout *layout, const fr *p, const fr *values) {
    size_t period = layout->period;
    return vec_dot_tensor(p, period, p + period, layout->rel->rows / period, values);
}
