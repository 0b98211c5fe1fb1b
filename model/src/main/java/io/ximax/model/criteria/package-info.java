/**
 * Stability criteria built on one Lyapunov function for each subsystem, the exact margin above
 * them, and the certificates that they lead to. Start from {@link
 * io.ximax.model.criteria.Analysis}.
 */
@NullMarked
package io.ximax.model.criteria;

import org.jspecify.annotations.NullMarked;
