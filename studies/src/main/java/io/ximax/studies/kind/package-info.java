/**
 * What a kind of study provides. Each has a package below this one, in which a plan reads its keys,
 * a job turns a search into a typed result, and its wording and charts show that.
 */
@Internal
@NullMarked
package io.ximax.studies.kind;

import io.ximax.Internal;
import org.jspecify.annotations.NullMarked;
