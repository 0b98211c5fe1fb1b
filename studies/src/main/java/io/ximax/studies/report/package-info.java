/**
 * {@code report.html}: one file that works offline. Java decides what is shown, and a script draws
 * it.
 */
@Internal
@NullMarked
package io.ximax.studies.report;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
