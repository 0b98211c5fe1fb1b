package io.ximax.model.matrixfile;

import java.util.List;

/**
 * The words that a file puts along one side of its matrix.
 *
 * @param names one for each row, or for each column
 * @param certain false if they may be a title or a comment that happens to have so many words
 */
public record Labels(List<String> names, boolean certain) {}
