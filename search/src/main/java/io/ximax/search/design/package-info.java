/** Design problems: the one place where models meet optimizers. */
@NullMarked
package io.ximax.search.design;

import org.jspecify.annotations.NullMarked;
