package io.ximax.studies.results;

import io.ximax.model.document.Numbers;
import java.util.Arrays;

/**
 * One of the choices that tell the runs of a study apart.
 *
 * @param name its field in the result, or the user's name if it is swept
 * @param value its value
 * @param label how it reads in a sentence
 * @param swept whether it is one of the user's parameters
 */
public record Setting(String name, Cell value, String label, boolean swept) {
  public static Setting text(String name, String value) {
    return new Setting(name, new Cell.Text(value), value, false);
  }

  public static Setting flag(String name, boolean value, String label) {
    return new Setting(name, new Cell.Flag(value), label, false);
  }

  public static Setting whole(String name, long value) {
    return new Setting(name, new Cell.Whole(value), name + " " + value, false);
  }

  public static Setting number(String name, double value, boolean swept) {
    return new Setting(
        name, Cell.of(value), name + (swept ? " = " : " ") + Numbers.format(value, 15), swept);
  }

  /** Its column for a reader. */
  public String heading() {
    return isOneOf("fixGains") ? "fixed gains" : name;
  }

  /** Whether this is one of ximax's own settings of the given names. */
  public boolean isOneOf(String... names) {
    return !swept && Arrays.asList(names).contains(name);
  }

  /** The value as a text that is the same on every version of Java. */
  public String exact() {
    return value instanceof Cell.Real real ? Numbers.exact(real.number()) : value.stored();
  }
}
