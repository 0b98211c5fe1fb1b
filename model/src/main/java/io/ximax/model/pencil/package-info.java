/**
 * A model as one matrix A − λE that depends on its gains, in floating point and with derivatives.
 * It guides searches, and no claim rests on it.
 */
@Internal
@NullMarked
package io.ximax.model.pencil;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
