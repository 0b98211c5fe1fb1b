/**
 * The stability of a whole system, whatever its subsystems do: where it ends, and the exact
 * evidence for either side. The work is cubic in the number of states.
 */
@Internal
@NullMarked
package io.ximax.model.stability;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
