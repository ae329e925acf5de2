// HiGHS's HFactor, driven as HiGHS drives it: unit columns as logicals, running densities, the synthetic
// clock.
#pragma once

#include "engine.hpp"
#include "util/HFactor.h"

struct Highs : Engine {
    HFactor factor;
    HVector rho, alpha, tau;
    vector<int> basic, row_of, position_of; // build() permutes the basis
    double density[3] = {0, 0, 0}, ticks = 0;
    int updates = 0;

    explicit Highs(const Trace &trace)
        : Engine(trace), basic(t.n), row_of(t.n), position_of(2 * t.n + t.steps)
    {
        for (auto *v : {&rho, &alpha, &tau})
            v->setup(t.n);
        for (int p = 0; p < t.n; p++)
            basic[p] = variable(p), position_of[basic[p]] = p;
        factor.setup(t.n + t.steps, t.n, t.start.data(), t.index.data(), t.value.data(), basic.data());
    }
    int variable(int q) const
    {
        return t.len(q) == 1 && t.value[t.start[q]] == 1 ? t.n + t.steps + t.index[t.start[q]] : q;
    }
    void build() override
    {
        if (factor.build())
            throw std::runtime_error("singular");
        for (int r = 0; r < t.n; r++)
            row_of[position_of[basic[r]]] = r;
        ticks = updates = 0;
    }
    void account(const HVector &v, int kind)
    {
        density[kind] = 0.95 * density[kind] + 0.05 * v.count / t.n;
        ticks += v.synthetic_tick;
    }
    double step(int p, int q) override
    {
        int r = row_of[p], hint = 0;
        rho.clear();
        rho.index[rho.count++] = r, rho.array[r] = 1, rho.packFlag = true;
        factor.btranCall(rho, density[0]);
        alpha.clear();
        for (int k = t.start[q]; k < t.start[q + 1]; k++)
            alpha.index[alpha.count++] = t.index[k], alpha.array[t.index[k]] = t.value[k];
        alpha.packFlag = true;
        factor.ftranCall(alpha, density[1]);
        tau.copy(&rho);
        factor.ftranCall(tau, density[2]);
        account(rho, 0), account(alpha, 1), account(tau, 2);
        double pivot = alpha.array[r];
        head[p] = q, basic[r] = variable(q), position_of[basic[r]] = p;
        factor.update(&alpha, &rho, &r, &hint);
        if (hint || ++updates >= 5000 || (updates >= 50 && ticks >= factor.build_synthetic_tick))
            build();
        return pivot;
    }
    void solve(vector<double> &x) override
    {
        vector<double> y = x;
        factor.ftranCall(y);
        for (int p = 0; p < t.n; p++)
            x[p] = y[row_of[p]];
    }
};
