package io.ximax.studies.results;

import java.util.function.IntFunction;

/**
 * What some runs have found, in words.
 *
 * @param lead the run that it is mainly about
 * @param below what goes under the words, such as many gains, laid out for a width. It may be empty
 */
public record Answer(Row lead, String text, IntFunction<String> below) {
  public Answer(Row lead, String text) {
    this(lead, text, width -> "");
  }
}
