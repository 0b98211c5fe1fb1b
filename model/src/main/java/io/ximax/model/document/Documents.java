package io.ximax.model.document;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.ximax.model.InputException;
import io.ximax.model.Limits;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads and writes documents. JSON has its own parser because YAML forbids its tabs. */
public final class Documents {
  private static final Pattern JSON_START = Pattern.compile("\\s*+(/[/*]|\\{\\s*+[\"/])");

  /** A bare word, a single quote, a comment or a literal's rows, which only YAML allows. */
  private static final Pattern UNQUOTED =
      Pattern.compile(
          "[{\\[,:]\\s*+[-+]?(?!NaN|Infinity|true|false|null)[\\p{L}'.&*]|\\s#|;|\\d[*/^]");

  private Documents() {}

  public static Node read(Path file) {
    String source = file.toString();
    return parse(InputFiles.text(InputFiles.bytes(file, Limits.DOCUMENT_BYTES), source), source);
  }

  public static Node parse(String text, String source) {
    String plain = text.replace('\u00A0', ' ').replace('\u202F', ' ');
    Node root =
        JSON_START.matcher(plain).lookingAt()
            ? jsonOrFlow(plain, source)
            : YamlTrees.read(plain, source);
    if (root.isBlank()) {
      throw new Place(source, 0).error("the file is empty");
    }
    return root;
  }

  /** A YAML flow mapping may begin like JSON. What is neither gets JSON's complaint. */
  private static Node jsonOrFlow(String text, String source) {
    try {
      return JsonTrees.read(text, source);
    } catch (InputException notJson) {
      try {
        if (UNQUOTED.matcher(text).find()) {
          return YamlTrees.read(text, source);
        }
      } catch (InputException notYaml) {
        notJson.addSuppressed(notYaml);
      }
      throw notJson;
    }
  }

  /** The document as indented JSON, which reads back to the same tree. */
  public static String toJson(Node root) {
    return JsonTrees.write(root);
  }

  /** The parser's complaint with its line, and without its advice to programmers. */
  public static InputException notJson(JsonProcessingException e, String source, String prefix) {
    String problem =
        e.getOriginalMessage().replaceAll("(?s)( \\(start marker|: enable `|: maybe a ).*", "");
    return new Place(source, e.getLocation() == null ? 0 : e.getLocation().getLineNr())
        .error(prefix + "not valid JSON: " + problem);
  }

  static Node.Mapping mapping(List<Node.Entry> entries, Place place) {
    Map<String, Place> seen = new HashMap<>();
    for (Node.Entry entry : entries) {
      Place first = seen.put(entry.key(), entry.place());
      if (first != null) {
        throw entry
            .place()
            .error(
                "duplicate key '"
                    + entry.key()
                    + "', first given on line "
                    + first.line()
                    + "; keep one");
      }
    }
    return new Node.Mapping(entries, place);
  }

  static void checkDepth(int depth, Place place) {
    if (depth > 20) {
      throw place.error("lists and keys are nested more than 20 deep");
    }
  }
}
