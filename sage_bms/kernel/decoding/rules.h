/*
 * The state of a run, and computing modulo its polynomials.
 *
 * Each point of the footprint Δ has a *slot*, in the order in which they joined. A polynomial
 * X^s - Σ c_m X^m is held as its *rule*: the logs of the c_m, by slot. The *normal form* of any
 * monomial outside Δ is such a rule too, found from that of a neighbour below it.
 */
#pragma once

#include "plan.h"

/* In `slots`, for a monomial that has none. */
enum { OUTSIDE = -1, JOINING = -2 };

/* What a polynomial does at an index. */
typedef enum {
    IDLE,   /* its leading exponent is not under the index */
    SAFE,   /* a failure would make the footprint too large, so it needs no test */
    TESTED, /* `expected` is the entry that it asks for */
    FAILED, /* by `discrepancy` */
} Verdict;

typedef struct {
    Key key; /* of the leading exponent */
    Row lead;
    Row span; /* the present index minus the leading exponent */
    Verdict verdict;
    Label expected;
    Log discrepancy;
} Polynomial;

/* A polynomial that failed with a new span, and can cancel later failures. */
typedef struct {
    Key lead, span;
    Log inverse_discrepancy;
} Auxiliary;

/* The normal form of one monomial. */
typedef struct {
    const Log *rule;
    uint64_t version; /* of the polynomials for which it holds */
} Form;

/* The numbers that change in a run. The arrays of points only grow, so these can undo a branch. */
typedef struct {
    int size;        /* of Δ */
    int spanned;     /* the size of Γ, the points under a span; without erasures Γ is Δ */
    int count;       /* of the polynomials */
    int auxiliaries; /* likewise */
    Row settled;     /* past this row, a polynomial can fail only if Γ grows */
} Sizes;

typedef struct {
    Field field;
    Plan plan;
    Watch *watch;
    Sizes now;
    int capacity;     /* the most points that Γ may have */
    int most_corners; /* the length of the arrays of polynomials */
    uint64_t version; /* rises whenever the polynomials change */
    /* By row. */
    Log *table;       /* the entries so far */
    int32_t *slots;   /* in Δ, or OUTSIDE */
    bool *is_spanned; /* whether it lies in Γ */
    Form *forms;
    /* By point. */
    Row *footprint;
    Key *footprint_keys;
    Row *spanned_points;
    /* By polynomial. A rule takes `plan.points` logs, and is zero past the present size. */
    Polynomial *polynomials, *new_polynomials;
    Log *rules, *new_rules;
    Auxiliary *auxiliaries;
    Log *auxiliary_rules;
    /* Normal forms are cut from this pool, which is emptied when the polynomials change. */
    Log *pool;
    size_t pool_used;
    Label *sum; /* space for one rule, as labels */
} Run;

static Run new_run(const Field *f, const Plan *plan, Memory *memory, Watch *watch)
{
    const size_t rows = plan->length + 1, points = plan->points;
    const size_t corners = plan->variables * points + 1 < rows ? plan->variables * points + 1 : rows;
    const size_t rule_bytes = points * sizeof(Log);
    Run run = {.field = *f, .plan = *plan, .watch = watch, .most_corners = (int)corners};
    run.table = ALLOCATE(memory, Log, rows);
    run.slots = ALLOCATE(memory, int32_t, rows);
    run.is_spanned = ALLOCATE(memory, bool, rows);
    run.forms = ALLOCATE(memory, Form, rows);
    run.footprint = ALLOCATE(memory, Row, points);
    run.footprint_keys = ALLOCATE(memory, Key, points);
    run.spanned_points = ALLOCATE(memory, Row, points);
    run.polynomials = ALLOCATE(memory, Polynomial, corners);
    run.new_polynomials = ALLOCATE(memory, Polynomial, corners);
    run.rules = allocate_uninitialised(memory, corners * rule_bytes);
    run.new_rules = allocate_uninitialised(memory, corners * rule_bytes);
    run.auxiliaries = ALLOCATE(memory, Auxiliary, points);
    run.auxiliary_rules = allocate_uninitialised(memory, points * rule_bytes);
    run.pool = allocate_uninitialised(memory, rows * rule_bytes);
    run.sum = ALLOCATE(memory, Label, points);
    if (!memory->failed) {
        run.table[plan->length] = f->zero;
        for (size_t row = 0; row < rows; row++)
            run.slots[row] = OUTSIDE;
    }
    return run;
}

ALWAYS_INLINE Log *rule_of(const Run *run, int polynomial)
{
    return run->rules + (size_t)polynomial * run->plan.points;
}

/* Forget all normal forms but those of the leading exponents, which are the rules. */
static inline void renew_forms(Run *run)
{
    run->version++;
    run->pool_used = 0;
    for (int i = 0; i < run->now.count; i++)
        run->forms[run->polynomials[i].lead] = (Form){rule_of(run, i), run->version};
}

static const Log *new_normal_form(Run *run, Row row);

ALWAYS_INLINE const Log *normal_form(Run *run, Row row)
{
    return run->forms[row].version == run->version ? run->forms[row].rule : new_normal_form(run, row);
}

/* Add the normal form of a monomial times a unit to `sum`. */
ALWAYS_INLINE void add_monomial(Run *run, Label *sum, Log factor, Row row)
{
    const Field *f = &run->field;
    const int32_t slot = run->slots[row];
    if (slot >= 0)
        sum[slot] = add(f, sum[slot], label_of(f, factor));
    else
        add_multiple(f, sum, factor, normal_form(run, row), run->now.size);
}

/* Add the normal form of factor * X^shift * rule to `sum`; the factor is a unit. */
static inline void add_shifted(Run *run, Label *sum, Log factor, const Log *rule, Key shift)
{
    for (int m = 0, size = run->now.size; m < size; m++)
        if (!is_zero(&run->field, rule[m]))
            add_monomial(run, sum, unit_product(&run->field, factor, rule[m]),
                         row_of(&run->plan, run->footprint_keys[m] + shift));
}

static const Log *new_normal_form(Run *run, Row row)
{
    const int size = run->now.size;
    const Row *below = rows_below(&run->plan, row);
    Log *form = run->pool + run->pool_used;
    run->pool_used += size;
    for (int m = 0; m < size; m++)
        form[m] = run->field.zero;
    /* Marking it first ends the recursion even if the polynomials make no sense. */
    run->forms[row] = (Form){form, run->version};
    for (int j = run->plan.variables - 1; j >= 0; j--) {
        if (below[j] == NO_ROW || run->slots[below[j]] >= 0)
            continue;
        const Log *lower = normal_form(run, below[j]);
        /* Find the forms that the sum needs beforehand, since they use the same space. */
        for (int m = 0; m < size; m++) {
            Row term = row_of(&run->plan, run->footprint_keys[m] + variable_key(&run->plan, j));
            if (!is_zero(&run->field, lower[m]) && run->slots[term] < 0)
                normal_form(run, term);
        }
        memset(run->sum, 0, size * sizeof(Label));
        add_shifted(run, run->sum, LOG_OF_ONE, lower, variable_key(&run->plan, j));
        take_logs(&run->field, form, run->sum, size);
        stop_after(run->watch, 4 * size);
        break;
    }
    return form;
}

/* Return Σ c_m u[m + shift], for the rule c and the entries u. */
ALWAYS_INLINE Label apply_rule(const Run *run, const Log *rule, Key shift)
{
    const Field *f = &run->field;
    Label total = 0;
    for (int m = 0; m < run->now.size; m++) {
        Log entry = run->table[row_of(&run->plan, run->footprint_keys[m] + shift)];
        total = add(f, total, product(f, rule[m], entry));
    }
    return total;
}
