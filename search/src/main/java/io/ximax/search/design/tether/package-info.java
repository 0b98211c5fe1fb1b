/** The quickest settling of a tethered station that does not break its cable. */
@NullMarked
package io.ximax.search.design.tether;

import org.jspecify.annotations.NullMarked;
