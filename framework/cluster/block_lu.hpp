// The LU factors of a body's block M. A sparse M is factorised one diagonal block at a time.
#pragma once

#include "cluster/block.hpp"

namespace gemsem {

class BlockLu {
public:
    explicit BlockLu(const Block& block);

    /// Overwrites b with form(M)^-1 b, for the plain or the transposed form.
    void solve(ComplexView b, Form form = Form::plain) const;
    /// Its imaginary part is right up to whole turns.
    Complex log_determinant() const;

private:
    struct Part {
        Index first_row = 0;
        Lu factors;
    };

    /// Of the diagonal entries that are blocks by themselves, and 1 in the rows of `parts_`. Empty if M is dense.
    std::vector<Complex> reciprocals_;
    std::vector<Part> parts_;
};

}  // namespace gemsem
