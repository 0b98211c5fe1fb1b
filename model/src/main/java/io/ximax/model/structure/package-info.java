/** What a plant's matrix shows by itself: its neutral modes, and its subsystems. */
@Internal
@NullMarked
package io.ximax.model.structure;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
