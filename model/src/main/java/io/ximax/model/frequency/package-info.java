/**
 * The numerics of a proof over frequency: a model's channels, their scalings, and a cell's slack.
 */
@Internal
@NullMarked
package io.ximax.model.frequency;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
