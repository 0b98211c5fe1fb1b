/**
 * Stability criteria built on one Lyapunov function for each subsystem, the exact margin above
 * them, and the certificates that they lead to. They work in floating point: for what may be called
 * certified, ask an {@code Assessor}.
 */
@NullMarked
package io.ximax.model.criteria;

import org.jspecify.annotations.NullMarked;
