package io.ximax.model.matrixfile;

import io.ximax.model.document.Names;
import io.ximax.model.document.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One statement of a script.
 *
 * @param code with each text in quotes replaced by its place among the texts, as in "3"
 * @param comment the one at the end of its last line
 * @param texts those of the whole script, with their quotes
 */
record Statement(int line, String code, String comment, List<String> texts) {
  /** A variable or a function, with the fields that follow it. */
  static final Pattern NAME =
      Pattern.compile("(?<![\\w.])[A-Za-z]\\w*+(?:\\.[A-Za-z]\\w*+){0,99}+");

  static final Pattern TEXT = Pattern.compile("\"(\\d{1,9})\"");

  /** What assigns: =, which may end an operator, Octave's ++ and --, and other languages' signs. */
  private static final Pattern ASSIGNS =
      Pattern.compile(
          "(?:\\.?[-+*/\\\\^|&])?(?<![=~!<>])=(?!=)|(?:\\+\\+|--)(?!\\s*+[\\w(.])"
              + "|(?=[:<])(?<=^\\w{1,63}\\s{0,3})(?::=?|<-)");

  /** Only Octave takes \" for a quote within a text, which decides whether an = is code. */
  private static final Pattern ESCAPED_QUOTE = Pattern.compile("\\\\\"[^;,]*+[;,][^=]*+=[^\"]*+\"");

  /** Splits a script, and collects its comments. */
  static List<Statement> split(List<String> lines, String source, List<String> comments) {
    List<Statement> statements = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    Deque<Character> brackets = new ArrayDeque<>();
    StringBuilder open = new StringBuilder();
    int first = 1;
    int depth = 0;
    int commented = 0;
    for (int k = 0; k < lines.size(); k++) {
      String line = lines.get(k).strip();
      commented += line.matches("[%#]\\{") ? 1 : commented > 0 && line.matches("[%#]}") ? -1 : 0;
      int earlier = comments.size();
      String code = commented > 0 ? "" : withoutComment(line, texts, comments, brackets);
      if (code.contains("\"") && ESCAPED_QUOTE.matcher(line).find()) {
        throw new Place(source, k + 1)
            .error(
                "MATLAB and Octave end a text with \\\" in different places; write it in single"
                    + " quotes");
      }
      String comment = comments.size() > earlier ? comments.get(earlier) : "";
      for (int column = 0; column < code.length(); column++) {
        char c = code.charAt(column);
        depth += nesting(c);
        if (depth == 0 && ";,\n".indexOf(c) >= 0) {
          if (!open.toString().isBlank()) {
            statements.add(new Statement(first, open.toString().strip(), comment, texts));
          }
          open.setLength(0);
        } else {
          first = open.isEmpty() ? k + 1 : first;
          open.append(c);
        }
      }
    }
    if (!open.toString().isBlank()) {
      throw new Place(source, first).error("the brackets of this statement do not close");
    }
    return statements;
  }

  /** Splits commands that each have a line. One that goes on below its line is left out. */
  static List<Statement> ofEachLine(List<String> commands) {
    List<String> whole =
        commands.stream()
            .map(
                line -> {
                  String code =
                      withoutComment(
                          line, new ArrayList<>(), new ArrayList<>(), new ArrayDeque<>());
                  return code.endsWith("\n") && code.chars().map(Statement::nesting).sum() == 0
                      ? line
                      : "";
                })
            .toList();
    return split(whole, "the commands", new ArrayList<>());
  }

  /** 1 for a bracket that opens, and −1 for one that closes. */
  static int nesting(int c) {
    return "[({".indexOf(c) >= 0 ? 1 : "])}".indexOf(c) >= 0 ? -1 : 0;
  }

  /** The code of a line with its texts taken out, ending in a line feed unless it is continued. */
  private static String withoutComment(
      String line, List<String> texts, List<String> comments, Deque<Character> brackets) {
    StringBuilder code = new StringBuilder();
    for (int k = 0; k < line.length(); k++) {
      char c = line.charAt(k);
      if (line.startsWith("...", k)) {
        return code + " ";
      }
      if (c == '%' || c == '#') {
        comments.add(line.substring(k));
        break;
      }
      int end = c == '"' || (c == '\'' && !transposes(code, brackets)) ? closingQuote(line, k) : -1;
      if (end >= 0) {
        code.append('"').append(texts.size()).append('"');
        texts.add(line.substring(k, end + 1));
        k = end;
      } else {
        code.append(c);
        if (nesting(c) > 0) {
          brackets.push(c);
        } else if (nesting(c) < 0) {
          brackets.poll();
        }
      }
    }
    return code + "\n";
  }

  /** After a space a quote begins a text only in a list, or behind a word such as case or disp. */
  private static boolean transposes(CharSequence code, Deque<Character> brackets) {
    String before = code.subSequence(Math.max(0, code.length() - 80), code.length()).toString();
    String value = before.stripTrailing();
    char last = value.isEmpty() ? ' ' : value.charAt(value.length() - 1);
    return (Character.isLetterOrDigit(last) || "_.)]}'".indexOf(last) >= 0)
        && (value.length() == before.length()
            || (brackets.isEmpty()
                ? !value.matches("(.*[;,])?\\s*+\\w++")
                : brackets.element() == '('));
  }

  /** Within a text, its quote is written twice. */
  private static int closingQuote(String line, int opening) {
    char quote = line.charAt(opening);
    int end = line.indexOf(quote, opening + 1);
    while (end >= 0 && end + 1 < line.length() && line.charAt(end + 1) == quote) {
      end = line.indexOf(quote, end + 2);
    }
    return end;
  }

  /** The same place in the script, for a part of this statement. */
  Statement part(String part) {
    return new Statement(line, part.strip(), comment, texts);
  }

  /** The texts that it holds, without their quotes. */
  List<String> ownTexts() {
    return TEXT.matcher(code)
        .results()
        .map(found -> text(found.group(1)))
        .map(
            text ->
                text.substring(1, text.length() - 1)
                    .replace(text.substring(0, 1).repeat(2), text.substring(0, 1)))
        .toList();
  }

  private String text(String number) {
    int index = Integer.parseInt(number);
    return index < texts.size() ? texts.get(index) : "''";
  }

  String written() {
    return TEXT.matcher(code)
        .replaceAll(found -> Matcher.quoteReplacement(text(found.group(1))))
        .replaceAll("\\s*\n\\s*", " ");
  }

  /** As in: line 3: 'A = -A'. */
  String quoted() {
    return "line %s: %s"
        .formatted(
            line, Names.quote(part(code.substring(0, Math.min(code.length(), 400))).written()));
  }

  /** The name that it begins with, or the empty text. */
  String firstWord() {
    Matcher name = NAME.matcher(code);
    return name.lookingAt() ? name.group() : "";
  }

  Stream<String> names() {
    return NAME.matcher(code).results().map(MatchResult::group);
  }

  boolean mentions(String name) {
    return code.contains(name) && names().anyMatch(name::equals);
  }

  /** Whether the right side of an assignment mentions a name. */
  boolean uses(String name) {
    return rightSide().mentions(name);
  }

  Statement rightSide() {
    return part(code.substring(code.indexOf('=') + 1));
  }

  boolean mentionsAny(Collection<String> names) {
    return names.stream().anyMatch(this::mentions);
  }

  /** The variables and fields that it assigns to, wholly or in part. */
  List<String> targets() {
    List<String> targets = new ArrayList<>();
    if (code.startsWith("++") || code.startsWith("--")) {
      names().limit(1).forEach(targets::add);
    }
    int previous = 0;
    for (Matcher assigns = ASSIGNS.matcher(code); assigns.find(); previous = assigns.end()) {
      String before = code.substring(previous, assigns.start()).stripTrailing();
      String target = before.substring(startOfTarget(before)).replaceAll("\\s*+\\.\\s*+", ".");
      part(target).names().limit(target.startsWith("[") ? Long.MAX_VALUE : 1).forEach(targets::add);
    }
    return targets;
  }

  /** Goes back over a name with its fields and indices, or over a list of them in brackets. */
  private static int startOfTarget(String text) {
    int start = text.length();
    int depth = 0;
    for (int k = text.length() - 1; k >= 0; k--) {
      char c = text.charAt(k);
      if (depth == 0 && Character.isWhitespace(c)) {
        if ("({.".indexOf(text.charAt(start)) < 0 && !text.startsWith(".", k - 1)) {
          break;
        }
      } else if (depth == 0 && !Character.isLetterOrDigit(c) && "_.)]}".indexOf(c) < 0) {
        break;
      } else {
        depth -= nesting(c);
        start = k;
      }
    }
    return start;
  }
}
