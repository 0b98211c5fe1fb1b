package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Place;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.InflaterInputStream;

/** MAT files of versions 5 to 7. A variable is decompressed only as far as it is looked at. */
final class Mat5Reader {
  private static final int HEADER_BYTES = 128;

  /** Holds the flags, dimensions and name of any array. */
  private static final int HEADING_BYTES = 1024;

  /** The types of data elements, by their number. */
  private static final List<String> TYPES =
      List.of(
          "", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8", "", "", "u1",
          "u2", "u4");

  /** Each costs far more memory than its eight bytes in the file. */
  private static final int MOST_ITEMS = 1_000_000;

  private record Element(int type, ByteBuffer data) {
    Values values() {
      return Values.of(data, type >= 0 && type < TYPES.size() ? TYPES.get(type) : "");
    }
  }

  private record Variable(String name, Stored value) {}

  private final Place place;

  Mat5Reader(Place place) {
    this.place = place;
  }

  static boolean recognizes(String start) {
    return start.length() == HEADER_BYTES && (start.endsWith("\0\1IM") || start.endsWith("\1\0MI"));
  }

  Map<String, Stored> read(byte[] bytes) {
    ByteBuffer in =
        ByteBuffer.wrap(bytes)
            .order(bytes[HEADER_BYTES - 1] == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    in.position(HEADER_BYTES);
    Map<String, Stored> variables = new LinkedHashMap<>();
    while (in.hasRemaining()) {
      Element element = nextArray(in, 0);
      Variable variable =
          element.type() == MatCodes.COMPRESSED ? compressed(element.data()) : plain(element);
      // The nameless one holds the data of class objects.
      if (!variable.name().isEmpty()) {
        variables.put(variable.name(), variable.value());
        checkCount(variables.size());
      }
    }
    return variables;
  }

  private static Element next(ByteBuffer in) {
    int tag = Damage.take(in, 4).getInt();
    if (tag >>> 16 != 0) {
      return new Element(tag & 0xffff, Damage.take(Damage.take(in, 4), tag >>> 16));
    }
    ByteBuffer data = Damage.take(in, Integer.toUnsignedLong(Damage.take(in, 4).getInt()));
    Damage.take(in, tag == MatCodes.COMPRESSED ? 0 : Math.min(in.remaining(), -data.limit() & 7));
    return new Element(tag, data);
  }

  /**
   * Octave overstates the length of some arrays. Where the stated end is not the beginning of
   * another, the array's own parts say where it ends.
   */
  private static Element nextArray(ByteBuffer in, int depth) {
    if (in.remaining() < 8 || in.getInt(in.position()) != MatCodes.MATRIX) {
      return next(in);
    }
    long end = in.position() + 8 + Integer.toUnsignedLong(in.getInt(in.position() + 4));
    int following = end + 4 <= in.limit() ? in.getInt((int) end) : 0;
    if (end == in.limit() || following == MatCodes.MATRIX || following == MatCodes.COMPRESSED) {
      return next(in);
    }
    Damage.unless(depth < Limits.NESTING, "its variables are nested too deep");
    Damage.take(in, 8);
    ByteBuffer parts = in.slice().order(in.order());
    skipParts(parts, depth);
    return new Element(MatCodes.MATRIX, Damage.take(in, parts.position()));
  }

  private static void skipParts(ByteBuffer in, int depth) {
    int flags = (int) next(in).values().get(0);
    Values size = next(in).values();
    double items =
        IntStream.range(0, size.count()).mapToDouble(size::get).reduce(1, (a, b) -> a * b);
    next(in);
    int type = isOctaveSparse(flags, in) ? MatCodes.SPARSE : flags & 0xff;
    if (type == MatCodes.OBJECT) {
      next(in);
    }
    if (type == MatCodes.STRUCT || type == MatCodes.OBJECT) {
      int width = Math.max(1, next(in).values().whole(0));
      int fields = next(in).data().limit() / width;
      items *= fields;
    } else if (type != MatCodes.CELL) {
      items = (type == MatCodes.SPARSE ? 3 : 1) + ((flags & MatCodes.COMPLEX_FLAG) == 0 ? 0 : 1);
    }
    for (int k = 0; k < items; k++) {
      nextArray(in, depth + 1);
    }
  }

  private Variable plain(Element element) {
    Damage.unless(element.type() == MatCodes.MATRIX, "an element is not an array");
    if (!element.data().hasRemaining()) {
      return new Variable("", Stored.empty());
    }
    return variable(element.data(), element::data);
  }

  private Variable compressed(ByteBuffer packed) {
    ByteBuffer heading = inflate(packed, HEADING_BYTES, false);
    Damage.unless(
        Damage.take(heading, 4).getInt() == MatCodes.MATRIX, "an element is not an array");
    long length = Integer.toUnsignedLong(Damage.take(heading, 4).getInt());
    return variable(
        Damage.take(heading, heading.remaining()),
        () -> {
          Sizes.checkBytes((double) length, place);
          ByteBuffer whole = inflate(packed, (int) length + 8, true).position(8);
          return Damage.take(whole, whole.remaining());
        });
  }

  /** The checksum is at the end, so only what is read to its end is checked. */
  private static ByteBuffer inflate(ByteBuffer packed, int most, boolean toItsEnd) {
    try (InputStream in =
        new InflaterInputStream(
            new ByteArrayInputStream(packed.array(), packed.arrayOffset(), packed.limit()))) {
      ByteBuffer content = ByteBuffer.wrap(in.readNBytes(most)).order(packed.order());
      Damage.unless(!toItsEnd || in.readNBytes(8).length < 8, "a variable is longer than it says");
      return content;
    } catch (IOException e) {
      throw new Damage("a variable cannot be decompressed: " + e.getMessage());
    }
  }

  /** Takes the beginning of an array, and the way to all of it. */
  private Variable variable(ByteBuffer heading, Supplier<ByteBuffer> whole) {
    int flags = (int) next(heading).values().get(0);
    if ((flags & 0xff) == MatCodes.OPAQUE) {
      String name = text(next(heading));
      next(heading);
      return new Variable(
          name, Stored.object(name.isEmpty() ? "sys" : name, text(next(heading)), Map::of));
    }
    Values dimensions = next(heading).values();
    long[] size = IntStream.range(0, dimensions.count()).mapToLong(dimensions::whole).toArray();
    Damage.unless(
        size.length >= 2 && Arrays.stream(size).allMatch(length -> length >= 0),
        "an array has no valid size");
    String name = text(next(heading));
    int start = heading.position();
    Supplier<ByteBuffer> body =
        () -> {
          ByteBuffer all = whole.get();
          return Damage.take(
              all.duplicate().order(all.order()).position(start), all.limit() - start);
        };
    return new Variable(
        name,
        switch (flags & 0xff) {
          case MatCodes.CELL -> cells(size, body);
          case MatCodes.STRUCT ->
              Arrays.stream(size).allMatch(length -> length == 1)
                  ? new Stored.Struct(() -> fields(body.get()))
                  : Stored.structArray();
          case MatCodes.OBJECT ->
              Stored.object(
                  name.isEmpty() ? "sys" : name, text(next(heading)), () -> properties(body.get()));
          case MatCodes.CHAR -> Stored.characters(size[0], () -> characters(next(body.get())));
          case MatCodes.FUNCTION -> Stored.function();
          default ->
              numbers(
                  isOctaveSparse(flags, heading) ? MatCodes.LOGICAL_FLAG | MatCodes.SPARSE : flags,
                  size,
                  body);
        });
  }

  /** Octave gives a sparse logical matrix the class of a dense one. Its row indices tell. */
  private static boolean isOctaveSparse(int flags, ByteBuffer data) {
    return (flags & MatCodes.LOGICAL_FLAG) != 0
        && data.remaining() >= 4
        && (data.getInt(data.position()) & 0xffff) == MatCodes.INT32;
  }

  private static Stored numbers(int flags, long[] size, Supplier<ByteBuffer> body) {
    Damage.unless(
        (flags & 0xff) >= MatCodes.SPARSE && (flags & 0xff) < MatCodes.FUNCTION,
        "an array is of an unknown class");
    if ((flags & MatCodes.COMPLEX_FLAG) != 0) {
      return Stored.complex(size);
    }
    if ((flags & 0xff) != MatCodes.SPARSE) {
      return Stored.dense(
          size, where -> next(body.get()).values().dense(size[0], size[1], true, where));
    }
    return Stored.array(
        size,
        0,
        where -> {
          ByteBuffer in = body.get();
          Values rows = next(in).values();
          Values starts = next(in).values();
          // MATLAB labels the bytes of a logical matrix as doubles, and each of them is 1.
          Values entries =
              (flags & MatCodes.LOGICAL_FLAG) != 0
                  ? new Values(rows.count(), k -> 1)
                  : next(in).values();
          return entries.byColumns(size[0], size[1], starts, rows, where);
        });
  }

  private Stored cells(long[] size, Supplier<ByteBuffer> body) {
    if (size.length > 2) {
      return new Stored.Unreadable(
          "cell array of more than two dimensions", "save one two-dimensional page of it");
    }
    return new Stored.Grid(
        (int) size[0],
        (int) size[1],
        () -> {
          checkCount(size[0] * size[1]);
          ByteBuffer in = body.get();
          return LongStream.range(0, size[0] * size[1])
              .mapToObj(k -> plain(nextArray(in, 0)).value())
              .toList();
        });
  }

  /** An object of the older kind is a struct behind the name of its class. */
  private Map<String, Stored> properties(ByteBuffer in) {
    next(in);
    return fields(in);
  }

  private Map<String, Stored> fields(ByteBuffer in) {
    int width = next(in).values().whole(0);
    ByteBuffer names = next(in).data();
    Map<String, Stored> fields = new LinkedHashMap<>();
    while (width > 0 && names.hasRemaining()) {
      fields.put(
          Values.of(Damage.take(names, width), "u1").text(), plain(nextArray(in, 0)).value());
      checkCount(fields.size());
    }
    return fields;
  }

  private void checkCount(long items) {
    if (items > MOST_ITEMS) {
      throw place.error(
          "there are more variables, fields or cells than the limit of " + MOST_ITEMS);
    }
  }

  private static String text(Element element) {
    return characters(element).split("\0", 2)[0];
  }

  private static String characters(Element element) {
    return element.type() == MatCodes.UTF8
        ? StandardCharsets.UTF_8.decode(element.data()).toString()
        : element.values().characters();
  }
}
