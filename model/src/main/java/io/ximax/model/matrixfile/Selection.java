package io.ximax.model.matrixfile;

import org.jspecify.annotations.Nullable;

/**
 * Which matrix of a file is wanted.
 *
 * @param key what the model needs it for, such as A. A variable or sheet of that name is the
 *     default
 * @param variable the name that the user gave, with dots for the fields of a struct
 * @param sheet the same for a workbook
 */
public record Selection(String key, @Nullable String variable, @Nullable String sheet) {
  public static Selection of(String key) {
    return new Selection(key, null, null);
  }
}
