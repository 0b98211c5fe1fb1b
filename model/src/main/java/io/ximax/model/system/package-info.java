/** Interconnected linear systems E(ξ) x' = A(ξ) x, held block-sparse. */
@NullMarked
package io.ximax.model.system;

import org.jspecify.annotations.NullMarked;
