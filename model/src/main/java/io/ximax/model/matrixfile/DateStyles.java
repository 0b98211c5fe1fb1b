package io.ximax.model.matrixfile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds the styles of a workbook that show a number as a date or a time. */
final class DateStyles {
  /** The parts of a number format that say nothing of dates: quoted text, colours and escapes. */
  private static final Pattern DECORATION =
      Pattern.compile("(?i)\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|general");

  /** An e is the year of an era, unless it begins an exponent. */
  private static final Pattern DATE = Pattern.compile("(?i)[dmyhs]|e(?![-+0#])|aaa");

  private DateStyles() {}

  /** Their places in the list of the cells' styles. */
  static BitSet of(XmlPart styles) {
    Map<Integer, String> codes = new HashMap<>();
    List<Integer> formats = new ArrayList<>();
    styles.children(
        list -> {
          if (list.equals("numFmts")) {
            styles.each(
                "numFmt",
                () -> codes.put(styles.number("numFmtId", 0), styles.attribute("formatCode")));
          } else if (list.equals("cellXfs")) {
            styles.each("xf", () -> formats.add(styles.number("numFmtId", 0)));
          }
        });
    BitSet dates = new BitSet();
    for (int k = 0; k < formats.size(); k++) {
      String code = codes.get(formats.get(k));
      dates.set(
          k,
          code == null
              ? isBuiltInDate(formats.get(k))
              : DATE.matcher(DECORATION.matcher(code).replaceAll("")).find());
    }
    return dates;
  }

  /** 27 to 36 and 50 to 58 are the dates of East Asian editions, and 71 to 81 those of the Thai. */
  private static boolean isBuiltInDate(int id) {
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || (id >= 71 && id <= 81);
  }
}
