/** Systems and their analysis. Nothing here searches, prints or exits. */
@NullMarked
package io.ximax.model;

import org.jspecify.annotations.NullMarked;
