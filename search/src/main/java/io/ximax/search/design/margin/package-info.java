/**
 * The largest provable margin, over the G_i and the gains. Start from {@link
 * io.ximax.search.design.margin.MarginProblem}.
 */
@NullMarked
package io.ximax.search.design.margin;

import org.jspecify.annotations.NullMarked;
