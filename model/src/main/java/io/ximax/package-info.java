/**
 * The packages {@code graph}, {@code sparse} and {@code work} know nothing of models, and serve all
 * three modules. They ship in the lowest jar, so that a released class path stays whole.
 */
@NullMarked
package io.ximax;

import org.jspecify.annotations.NullMarked;
