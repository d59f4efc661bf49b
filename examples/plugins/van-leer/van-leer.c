/* Van Leer's flux-vector splitting as a plugin. In this folder:
 *
 *     cc -O3 -shared -fPIC -I ../../../crates/plugin/include van-leer.c -o libvan_leer.so
 */
#include "fluxwright.h"

static const fluxwright_info info = {
    .name = "van-leer",
    .title = "Van Leer's flux-vector splitting",
    .cite = "van Leer, Lecture Notes in Physics 170 (1982) 507, in the form that ccfd has",
    .claims = "consistent, symmetric, upwind",
    .reach = FLUXWRIGHT_REACH_FACE,
    .thread_safe = 1,
};

uint32_t fluxwright_abi_version(void) { return FLUXWRIGHT_ABI_VERSION; }

const fluxwright_info *fluxwright_describe(void) { return &info; }

/* Adds the part of state k's flux that travels in `direction`, 1 or -1. */
static void add_split(double flux[4], const fluxwright_states *states, size_t k, double direction, double gamma) {
    const double rho = states->rho[k], un = states->un[k], ut = states->ut[k], a = states->a[k];
    const double along = direction * un / a;
    if (along >= 1) {
        flux[0] += rho * un;
        flux[1] += rho * un * un + states->p[k];
        flux[2] += rho * un * ut;
        flux[3] += rho * un * (a * a / (gamma - 1) + 0.5 * (un * un + ut * ut));
    } else if (along > -1) {
        const double mass = direction * 0.25 * rho * a * (along + 1) * (along + 1);
        const double w = (gamma - 1) * un + direction * 2 * a;
        flux[0] += mass;
        flux[1] += mass * w / gamma;
        flux[2] += mass * ut;
        flux[3] += mass * 0.5 * (w * w / (gamma * gamma - 1) + ut * ut);
    }
}

int32_t fluxwright_flux(const fluxwright_batch *batch) {
    for (size_t k = 0; k < batch->count; k++) {
        double flux[4] = {0};
        add_split(flux, &batch->left, k, 1, batch->gamma);
        add_split(flux, &batch->right, k, -1, batch->gamma);
        batch->mass[k] = flux[0];
        batch->normal_momentum[k] = flux[1];
        batch->tangential_momentum[k] = flux[2];
        batch->energy[k] = flux[3];
    }
    return 0;
}
