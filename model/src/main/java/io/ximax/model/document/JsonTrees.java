package io.ximax.model.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Converts between JSON text and a {@link Node} tree. */
final class JsonTrees {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();
  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,30})(\\.\\d{1,30})?([eE][+-]?\\d{1,3})?");

  private JsonTrees() {}

  static Node read(String text, String source) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      Node root = value(parser, source, 0);
      if (parser.nextToken() != null) {
        throw place(parser, source).error("text follows the end of the JSON document");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw Documents.notJson(e, source, "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Place place(JsonParser parser, String source) {
    return new Place(source, parser.currentTokenLocation().getLineNr());
  }

  private static Node value(JsonParser parser, String source, int depth) throws IOException {
    Place place = place(parser, source);
    Documents.checkDepth(depth, place);
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      List<Node.Entry> entries = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        Place keyPlace = place(parser, source);
        parser.nextToken();
        entries.add(new Node.Entry(key, keyPlace, value(parser, source, depth + 1)));
      }
      return Documents.mapping(entries, place);
    }
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value(parser, source, depth + 1));
      }
      return new Node.Sequence(items, place);
    }
    return new Node.Scalar(
        parser.currentToken() == JsonToken.VALUE_NULL ? "" : parser.getText(), place);
  }

  static String write(Node root) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = FACTORY.createGenerator(text).useDefaultPrettyPrinter()) {
      write(root, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(Node node, JsonGenerator out) throws IOException {
    if (node instanceof Node.Mapping mapping) {
      out.writeStartObject();
      for (Node.Entry entry : mapping.entries()) {
        out.writeFieldName(entry.key());
        write(entry.value(), out);
      }
      out.writeEndObject();
    } else if (node instanceof Node.Scalar scalar) {
      if (JSON_NUMBER.matcher(scalar.value()).matches()) {
        out.writeNumber(scalar.value());
      } else if (scalar.value().equals("true") || scalar.value().equals("false")) {
        out.writeBoolean(scalar.value().equals("true"));
      } else {
        out.writeString(scalar.value());
      }
    } else {
      out.writeStartArray();
      for (Node item : node.asList()) {
        write(item, out);
      }
      out.writeEndArray();
    }
  }
}
