/** What a model states beside its dynamics: its parameters, its blocks and its neutral modes. */
@Internal
@NullMarked
package io.ximax.model.declared;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
