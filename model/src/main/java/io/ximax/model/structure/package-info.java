/** What a plant's matrix shows by itself: its neutral modes, subsystems and stabilizing gains. */
@Internal
@NullMarked
package io.ximax.model.structure;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
