/* `governing_stresses` of curves.py for open stiffeners. */

#include <math.h>
#include <stddef.h>

static const double PI = 3.14159265358979323846;

/* The symbols are the rule's. */
typedef struct {
    double s, t, span, r_p, r_s, h_w, t_w, b_f, t_f, is_tee, e, r_eh;
} Stiffener;

static inline double least(double a, double b) { return a < b ? a : b; }

static inline double greatest(double a, double b) { return a > b ? a : b; }

static inline double effective_fraction(double inverse_slenderness)
{
    const double inverse = least(inverse_slenderness, 1 / 1.25);
    return (2.25 - 1.25 * inverse) * inverse;
}

static inline double critical_share(double ratio) { return least(ratio, 1 - 0.25 / greatest(ratio, 0.5)); }

static double torsional_euler_stress(Stiffener x)
{
    const double a_w = x.h_w * x.t_w, a_f = x.b_f * x.t_f, e_f = x.h_w + x.t_f / 2;
    const double web_cubed = x.t_w * x.t_w * x.t_w, flange_cubed = x.t_f * x.t_f * x.t_f;
    const double i_p = a_w * x.h_w * x.h_w / 3 + a_f * e_f * e_f;
    const double i_t = (web_cubed * (x.h_w - 0.63 * x.t_w) + flange_cubed * (x.b_f - 0.63 * x.t_f)) / 3;
    const double one_sided = x.is_tee ? 1 : (a_f + 2.6 * a_w) / (a_f + a_w);
    const double i_omega = a_f > 0 ? a_f * e_f * e_f * x.b_f * x.b_f / 12 * one_sided : a_w * a_w * a_w / 36;
    const double half_wave = x.span * x.span / (PI * PI);
    const double fixation = 1 + half_wave / sqrt(i_omega * (0.75 * x.s / (x.t * x.t * x.t) + x.h_w / web_cubed));
    return x.e / i_p * (fixation * i_omega / half_wave + 0.385 * greatest(i_t, 0));
}

static void stiffener(Stiffener x, double steel_modulus, ptrdiff_t count, const double *restrict strains,
                      const double *restrict inverse_roots, double *restrict stresses)
{
    const double a_p = x.s * x.t, a_w = x.h_w * x.t_w, a_f = x.b_f * x.t_f, a_s = a_w + a_f;
    const double share = 1 / (a_s + a_p), depth = x.t + x.h_w + x.t_f;
    const double plate_stockiness = x.t / x.s * sqrt(x.e / x.r_p);
    const double web_stockiness = x.t_w / x.h_w * sqrt(x.e / x.r_s);
    const double z_w = x.t + x.h_w / 2, z_f = x.t + x.h_w + x.t_f / 2;
    const double bar_first = a_w * z_w + a_f * z_f;
    const double bar_second = a_w * (z_w * z_w + x.h_w * x.h_w / 12) + a_f * (z_f * z_f + x.t_f * x.t_f / 12);
    const double column_factor = PI * PI * x.e / (x.span * x.span);
    /* A flat bar's web buckles whole, as a bar trips, so the lesser Euler stress serves for both. */
    const double outstand = 160000 * least(x.e / steel_modulus, 1) * x.t_w * x.t_w / (x.h_w * x.h_w);
    const double whole_bar = least(torsional_euler_stress(x), a_f == 0 ? outstand : INFINITY) / x.r_s;
    const double no_flange = a_f == 0 ? INFINITY : 0;

    for (ptrdiff_t knot = 0; knot < count; knot++) {
        const double inverse_root = inverse_roots[knot], inverse_strain = inverse_root * inverse_root;
        const double effective = effective_fraction(plate_stockiness * inverse_root) * a_p;
        const double web = effective_fraction(web_stockiness * inverse_root) * a_w + a_f + no_flange;
        const double bar = least(a_s * critical_share(whole_bar * inverse_strain), web) * x.r_s;

        const double a_e1 = a_p * least(plate_stockiness * inverse_root, 1), effective_area = effective + a_s;
        const double first = a_e1 * (x.t / 2) + bar_first, second = a_e1 * (x.t * x.t / 3) + bar_second;
        const double l_p = first / (a_e1 + a_s), plate = a_e1 * l_p, profile = a_s * (depth - l_p);
        const double squash = (x.r_p * plate + x.r_s * profile) / (plate + profile) * effective_area;
        const double euler = column_factor * (second - first * l_p);
        const double column = squash * critical_share(euler * inverse_strain / squash);

        stresses[knot] = least(least(bar + effective * x.r_p, column) * share, x.r_eh) * least(strains[knot], 1);
    }
}

int stiffener_stresses(const double *settings, const Stiffener *shapes, const double *strains,
                       const double *inverse_roots, double *stresses)
{
    const ptrdiff_t rows = (ptrdiff_t)settings[0], count = (ptrdiff_t)settings[1];
    for (ptrdiff_t row = 0; row < rows; row++)
        stiffener(shapes[row], settings[2], count, strains, inverse_roots, stresses + row * count);
    return 0;
}
