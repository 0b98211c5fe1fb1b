package io.ximax.model.document;

import java.util.Arrays;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.scanner.ScannerImpl;
import org.yaml.snakeyaml.tokens.ScalarToken;
import org.yaml.snakeyaml.tokens.Token;

/** Mends what SnakeYAML refuses in a text that is valid YAML, or pasted from MATLAB. */
final class YamlText {
  /** The semicolon or the comment that ends a MATLAB statement. */
  private static final Pattern STATEMENT_END =
      Pattern.compile("(?m)(?<=])(;[ \\t]*+(%.*|#.*)?|[ \\t]++%.*)$");

  private YamlText() {}

  /**
   * Turns tabs that only separate into spaces. Every character keeps its line.
   *
   * @throws InputException if a tab indents
   */
  static String mended(String text, LoaderOptions options, String source) {
    int[] original = STATEMENT_END.matcher(text).replaceAll(" ").codePoints().toArray();
    int[] mended = Arrays.stream(original).map(c -> c == '\t' ? ' ' : c).toArray();
    ScannerImpl scanner =
        new ScannerImpl(new StreamReader(new String(mended, 0, mended.length)), options);
    int flowDepth = 0;
    while (!scanner.checkToken(Token.ID.StreamEnd)) {
      Token token = scanner.getToken();
      int start = token.getStartMark().getIndex();
      if (flowDepth == 0
          && token.getEndMark().getIndex() > start
          && isIndentedByTab(original, start)) {
        throw new Place(source, token.getStartMark().getLine() + 1)
            .error("not valid YAML: a tab is used for indentation; use spaces");
      }
      if (token instanceof ScalarToken scalar && !scalar.getPlain()) {
        System.arraycopy(original, start, mended, start, token.getEndMark().getIndex() - start);
      }
      flowDepth +=
          switch (token.getTokenId()) {
            case FlowSequenceStart, FlowMappingStart -> 1;
            case FlowSequenceEnd, FlowMappingEnd -> -1;
            default -> 0;
          };
    }
    return new String(mended, 0, mended.length);
  }

  private static boolean isIndentedByTab(int[] text, int token) {
    boolean tab = false;
    int k = token - 1;
    for (; k >= 0 && (text[k] == ' ' || text[k] == '\t'); k--) {
      tab |= text[k] == '\t';
    }
    return tab && (k < 0 || text[k] == '\n');
  }
}
