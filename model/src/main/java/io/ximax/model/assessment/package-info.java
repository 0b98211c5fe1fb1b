/**
 * What may be said of one design. Only this package calls anything certified, or skips work for its
 * size. Start from {@link io.ximax.model.assessment.Assessor}.
 */
@NullMarked
package io.ximax.model.assessment;

import org.jspecify.annotations.NullMarked;
