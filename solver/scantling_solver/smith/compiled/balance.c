/* `Bending.balance` of equilibrium.py, one step at a time. That file has the reasons. */

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

enum { BENDING, SHIFT, TILT, FORCE = 0, MOST = 3 };
/* Fibres that are worked on at once, and such groups that are summed in single precision. */
enum { LANES = 4, RUN = 32 };

typedef float Floats __attribute__((vector_size(LANES * sizeof(float)), aligned(sizeof(float))));
typedef int32_t Whole __attribute__((vector_size(LANES * sizeof(int32_t)), aligned(sizeof(int32_t))));
typedef int64_t Pair __attribute__((vector_size(2 * sizeof(int64_t))));

typedef struct {
    double depth, tolerance, near, short_step, reach, newton_trials, most_trials, pieces, fibres, parts, steps;
} Settings;

typedef struct {
    Whole starts;
    Floats levers[MOST], weights[MOST * MOST];
} Group;

typedef struct {
    Settings of;
    const Group *groups;
    size_t count;
    const int64_t *lines;
    double curvature, tolerance, state[MOST], sums[MOST][MOST];
    int unbalanced;
} Step;

typedef void (*Residual)(Step *, double, double *, double *);

static inline double total(Floats lanes) { return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]); }

static inline __attribute__((always_inline)) void resultants(Step *step, const int parts)
{
    const float middle = (float)step->of.pieces, scale = (float)(step->of.pieces - 1e-4);
    float amounts[MOST];
    double intercepts[MOST] = {0}, slopes[MOST * MOST] = {0};
    for (int part = 0; part < parts; part++)
        amounts[part] = (float)(step->curvature * step->state[part]);

    for (size_t done = 0; done < step->count; done += RUN) {
        const Group *groups = step->groups + done;
        const int count = step->count - done < RUN ? (int)(step->count - done) : RUN;
        Whole pieces[RUN];
        for (int number = 0; number < count; number++) {
            Floats strain = groups[number].levers[BENDING] * amounts[BENDING];
            for (int part = SHIFT; part < parts; part++)
                strain += groups[number].levers[part] * amounts[part];
            const Floats position = strain / ((Floats)((Whole)strain & INT32_MAX) + 1) * scale + middle;
            /* The mask keeps a strain that is not a number within its own curve. */
            pieces[number] = (__builtin_convertvector(position, Whole) & (position > 0)) + groups[number].starts;
        }
        Floats of_intercepts[MOST] = {0}, of_slopes[MOST * MOST] = {0};
        for (int number = 0; number < count; number++) {
            const Group *group = groups + number;
            const Floats first = (Floats)(Pair){step->lines[pieces[number][0]], step->lines[pieces[number][1]]};
            const Floats last = (Floats)(Pair){step->lines[pieces[number][2]], step->lines[pieces[number][3]]};
            const Floats intercept = {first[0], first[2], last[0], last[2]};
            const Floats slope = {first[1], first[3], last[1], last[3]};
            for (int lever = 0; lever < parts; lever++)
                of_intercepts[lever] += group->weights[lever * parts + SHIFT] * intercept;
            for (int each = 0; each < parts * parts; each++)
                of_slopes[each] += group->weights[each] * slope;
        }
        for (int lever = 0; lever < parts; lever++)
            intercepts[lever] += total(of_intercepts[lever]);
        for (int each = 0; each < parts * parts; each++)
            slopes[each] += total(of_slopes[each]);
    }
    for (int lever = 0; lever < parts; lever++) {
        double force = intercepts[lever] * copysign(1 / step->of.depth, step->curvature);
        for (int part = 0; part < parts; part++) {
            step->sums[lever][part] = slopes[lever * parts + part] * fabs(step->curvature);
            force += step->sums[lever][part] * step->state[part];
        }
        step->sums[lever][FORCE] = force;
    }
}

/* Whether it found one. The step is left at the last trial. */
static int find_root(Residual residual, Step *step, double x, double tolerance)
{
    double last = x, before = 0, other = 0, value, slope;
    for (int trial = 0; trial < step->of.most_trials; trial++) {
        residual(step, x, &value, &slope);
        if (!(fabs(value) > tolerance))
            return 1;
        const double late = trial - step->of.newton_trials;
        double move = late < 0 ? value / fmax(slope, fabs(value) / step->of.reach)
                               : copysign(step->of.reach * pow(1.5, fmin(late, 16)), value);
        other = !trial ? value * -INFINITY : value * before < 0 ? last : other;
        if (!(fabs(move) < fabs(x - other)))
            move = (x - other) / 2;
        last = x, before = value, x -= move;
    }
    return 0;
}

static void axial(Step *step, double shift, double *value, double *slope)
{
    step->state[SHIFT] = shift;
    /* A constant count lets the compiler unroll the sums. */
    if (step->of.parts == MOST)
        resultants(step, MOST);
    else
        resultants(step, MOST - 1);
    *value = step->sums[SHIFT][FORCE], *slope = step->sums[SHIFT][SHIFT];
}

static void cross(Step *step, double tilt, double *value, double *slope)
{
    double (*k)[MOST] = step->sums;
    step->state[TILT] = tilt;
    step->unbalanced = !find_root(axial, step, step->state[SHIFT], step->tolerance);
    *value = k[TILT][FORCE];
    *slope = k[TILT][TILT] - k[SHIFT][TILT] * k[TILT][SHIFT] / fmax(k[SHIFT][SHIFT], 1e-12);
}

static int search(Step *step, double tolerance)
{
    step->tolerance = tolerance;
    if (step->of.parts == MOST)
        return find_root(cross, step, step->state[TILT], 5 * tolerance) && !step->unbalanced;
    return find_root(axial, step, step->state[SHIFT], tolerance);
}

static double balanced_moment(Step *step)
{
    double (*k)[MOST] = step->sums, shift = NAN, tilt = 0;
    if (search(step, step->of.near)) {
        shift = -k[SHIFT][FORCE] / k[SHIFT][SHIFT];
        if (step->of.parts == MOST) {
            const double determinant = k[SHIFT][SHIFT] * k[TILT][TILT] - k[SHIFT][TILT] * k[TILT][SHIFT];
            shift = (k[SHIFT][TILT] * k[TILT][FORCE] - k[TILT][TILT] * k[SHIFT][FORCE]) / determinant;
            tilt = (k[TILT][SHIFT] * k[SHIFT][FORCE] - k[SHIFT][SHIFT] * k[TILT][FORCE]) / determinant;
        }
    }
    if (fabs(shift) <= step->of.short_step && fabs(tilt) <= step->of.short_step) {
        step->state[SHIFT] += shift, step->state[TILT] += tilt;
        return k[BENDING][FORCE] + k[BENDING][SHIFT] * shift + k[BENDING][TILT] * tilt;
    }
    return search(step, step->of.tolerance) ? k[BENDING][FORCE] : NAN;
}

int balance(const Settings *settings, const float *levers, const float *weights, const int64_t *lines,
            const int32_t *starts, const double *curvatures, double *states, double *moments)
{
    const size_t fibres = (size_t)settings->fibres, parts = (size_t)settings->parts;
    const size_t steps = (size_t)settings->steps, count = (fibres + LANES - 1) / LANES;
    Group *groups = calloc(count, sizeof(Group)); /* Spare lanes weigh nothing. */
    if (!groups)
        return 1;
    for (size_t fibre = 0; fibre < fibres; fibre++) {
        Group *group = groups + fibre / LANES;
        group->starts[fibre % LANES] = starts[fibre];
        for (size_t part = 0; part < parts; part++)
            group->levers[part][fibre % LANES] = levers[fibre * parts + part];
        for (size_t each = 0; each < parts * parts; each++)
            group->weights[each][fibre % LANES] = weights[each * fibres + fibre];
    }
    Step step = {.of = *settings, .groups = groups, .count = count, .lines = lines};
    for (size_t number = 0; number < steps; number++) {
        step.curvature = curvatures[number];
        for (size_t part = 0; part < parts; part++)
            step.state[part] = states[part * steps + number];
        moments[number] = balanced_moment(&step);
        for (size_t part = 0; part < parts; part++)
            states[part * steps + number] = step.state[part];
    }
    free(groups);
    return 0;
}
