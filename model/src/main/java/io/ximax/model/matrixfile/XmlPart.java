package io.ximax.model.matrixfile;

import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Walks down the elements of one XML file of a workbook, by their names without a prefix. */
final class XmlPart {
  private final String name;
  private final XMLStreamReader xml;
  private int depth;

  /** Stands at the root element. */
  XmlPart(Archive archive, String name) {
    this.name = name;
    byte[] bytes = archive.content(name);
    boolean wide = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
    int mark = bytes.length > 3 && bytes[0] == (byte) 0xef ? 3 : 0;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      // Given bytes that it cannot decode, the parser would print to the terminal.
      xml =
          factory.createXMLStreamReader(
              new InputStreamReader(
                  new ByteArrayInputStream(bytes, mark, bytes.length - mark),
                  wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
    } catch (XMLStreamException e) {
      throw broken();
    }
    while (depth == 0) {
      advance();
    }
  }

  private int advance() {
    try {
      int event = xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      return event;
    } catch (XMLStreamException e) {
      throw broken();
    }
  }

  private Damage broken() {
    return new Damage(name + " is not valid XML");
  }

  /** Runs an action at each child of this element, and ends behind the element. */
  void children(Consumer<String> action) {
    for (int own = depth; depth >= own; ) {
      if (advance() == XMLStreamConstants.START_ELEMENT && depth == own + 1) {
        action.accept(xml.getLocalName());
      }
    }
  }

  /** The same for the children of one name. */
  void each(String child, Runnable action) {
    children(
        found -> {
          if (found.equals(child)) {
            action.run();
          }
        });
  }

  /** An attribute of this element, or the empty text. */
  String attribute(String wanted) {
    String value = xml.getAttributeValue(null, wanted);
    return value == null ? "" : value;
  }

  /** An attribute that counts, and that may be left out. */
  int number(String wanted, int fallback) {
    String value = attribute(wanted);
    return value.isEmpty() ? fallback : whole(value);
  }

  int whole(String text) {
    try {
      int value = Integer.parseInt(text.strip());
      Damage.unless(value >= 0, "an index is negative");
      return value;
    } catch (NumberFormatException e) {
      throw new Damage(name + " has an index that is no whole number");
    }
  }

  /** All the text within this element. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      if (advance() != XMLStreamConstants.COMMENT && xml.hasText()) {
        text.append(xml.getText());
      }
    }
    return text.toString();
  }

  /** The text of a string that may be in runs of several fonts, without its phonetic guide. */
  String richText() {
    StringBuilder text = new StringBuilder();
    children(
        child -> {
          if (child.equals("t")) {
            text.append(text());
          } else if (child.equals("r")) {
            each("t", () -> text.append(text()));
          }
        });
    return text.toString();
  }
}
