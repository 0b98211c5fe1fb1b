package io.ximax.studies.kind;

import io.ximax.model.document.Node;
import io.ximax.model.document.Numbers;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** SHA-256 in hexadecimal. Stored studies depend on these, so they must never change. */
public final class Digests {
  private Digests() {}

  public static String of(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  public static String of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Of what a document says, without the spacing or the spelling of its numbers. */
  public static String of(Node document) {
    StringBuilder text = new StringBuilder();
    append(document, text);
    return of(text.toString());
  }

  private static void append(Node node, StringBuilder text) {
    if (node instanceof Node.Scalar scalar) {
      double number = Numbers.parse(scalar.value());
      String value = Double.isNaN(number) ? scalar.value().strip() : Numbers.exact(number);
      text.append(value.length()).append(':').append(value);
      return;
    }
    text.append('(');
    if (node instanceof Node.Mapping mapping) {
      mapping
          .entries()
          .forEach(
              entry ->
                  append(
                      entry.value(),
                      text.append(entry.key().length()).append('=').append(entry.key())));
    } else {
      node.asList().forEach(item -> append(item, text));
    }
    text.append(')');
  }
}
