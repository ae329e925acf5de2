// A recorded simplex run, and what a basis engine must do to replay it.
#pragma once

#include <cstdio>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

using std::vector;

// Columns 0..n-1 are the first basis; column n+k enters at position[k]. bench/traces.py has the format.
struct Trace {
    int n = 0, steps = 0;
    vector<int> position, start, index;
    vector<double> value;

    explicit Trace(const char *path)
    {
        FILE *in = fopen(path, "rb");
        if (!in)
            throw std::runtime_error(std::string("cannot open ") + path);
        auto read = [in](auto *to, size_t count) {
            if (fread(to, sizeof *to, count, in) != count)
                throw std::runtime_error("short trace");
        };
        auto fill = [&](auto &to, size_t count) {
            to.resize(count);
            read(to.data(), count);
        };
        read(&n, 1);
        read(&steps, 1);
        fill(position, steps);
        fill(start, n + steps + 1);
        fill(index, start.back());
        fill(value, start.back());
        fclose(in);
    }
    int len(int column) const
    {
        return start[column + 1] - start[column];
    }
};

struct Engine {
    const Trace &t;
    vector<int> head; // the trace column at each basis position

    explicit Engine(const Trace &trace) : t(trace), head(trace.n)
    {
        std::iota(head.begin(), head.end(), 0);
    }
    virtual ~Engine() = default;
    virtual void build() = 0;
    virtual double step(int p, int q) = 0;     // returns the pivot alpha[p]
    virtual void solve(vector<double> &x) = 0; // dense, for the final residual
};
