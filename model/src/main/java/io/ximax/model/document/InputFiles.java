package io.ximax.model.document;

import io.ximax.model.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;

/**
 * Reads the user's files: within a size limit, and as text in whatever encoding they were saved.
 */
public final class InputFiles {
  private InputFiles() {}

  /** Resolves a path that the user typed. Backslashes separate folders on every system. */
  public static Path resolve(Path folder, String typed, Place place) {
    try {
      Path literal = folder.resolve(typed);
      return Files.exists(literal) ? literal : folder.resolve(typed.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw place.error(
          Names.quote(typed) + " is not a file name on this system: " + e.getReason());
    }
  }

  /** The folder that holds a file. */
  public static Path folderOf(Path file) {
    Path parent = file.getParent();
    return parent == null ? Path.of("") : parent;
  }

  /** A file's name without its extension. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }

  public static byte[] bytes(Path file, int limit) {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": this is a folder, not a file");
    }
    return reading(
        file,
        in -> {
          if (Files.size(file) <= limit) {
            byte[] bytes = in.readNBytes(limit);
            if (in.read() < 0) {
              return bytes;
            }
          }
          throw new InputException(
              file + ": the file is larger than the limit of " + (limit >> 20) + " MB");
        });
  }

  public static byte[] beginning(Path file, int length) {
    return reading(file, in -> in.readNBytes(length));
  }

  private interface Reading {
    byte[] from(InputStream in) throws IOException;
  }

  private static byte[] reading(Path file, Reading reading) {
    try (InputStream in = Files.newInputStream(file)) {
      return reading.from(in);
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": no permission to read it", e);
    } catch (IOException e) {
      throw new InputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  /**
   * Decodes UTF-16 or UTF-8, with or without a byte-order mark, and otherwise Windows-1252. Lines
   * then end in a line feed, accents are composed, and a Markdown fence around the whole is blank.
   */
  public static String text(byte[] bytes, String source) {
    String text = decode(bytes).replace("\uFEFF", "").replace("\r\n", "\n").replace('\r', '\n');
    if (text.indexOf('\0') >= 0) {
      throw new InputException(
          source
              + (text.startsWith("PK")
                  ? ": this is a workbook or a ZIP archive, and not a text file"
                  : ": this is not a text file; save it as UTF-8 text"));
    }
    String bare = text.strip();
    if (bare.startsWith("```") && bare.endsWith("```")) {
      text = text.replaceAll("(?m)^[ \\t]*```.*$", "");
    }
    boolean ascii = text.getBytes(StandardCharsets.UTF_8).length == text.length();
    return ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2 && bytes.length % 2 == 0) {
      int mark = (bytes[0] & 0xff) << 8 | (bytes[1] & 0xff);
      if (mark == 0xfffe || (bytes[0] > 0 && bytes[1] == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if (mark == 0xfeff || (bytes[0] == 0 && bytes[1] > 0)) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    var utf8 = StandardCharsets.UTF_8.newDecoder();
    // Falling back byte by byte also reads a UTF-8 file that another editor has touched.
    while (utf8.decode(in, out, true).isError()) {
      out.put(Charset.forName("windows-1252").decode(ByteBuffer.wrap(new byte[] {in.get()})));
    }
    return out.flip().toString();
  }
}
