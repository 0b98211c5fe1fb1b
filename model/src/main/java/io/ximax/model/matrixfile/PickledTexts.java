package io.ximax.model.matrixfile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the texts in a NumPy array of objects, which is how pandas gives the names of columns. Such
 * an array is a pickle, whose only list holds the items. Its opcodes, which are those of Python's
 * {@code pickletools}, are stepped over and never carried out.
 */
final class PickledTexts {
  private static final char EMPTY_LIST = ']';
  private static final char TUPLE = 't';
  private static final char NONE = 'N';
  private static final char GLOBAL = 'c';
  private static final char SHORT_BINBYTES = 'C';
  private static final char BINUNICODE = 'X';
  private static final char SHORT_BINUNICODE = 0x8c;

  /** MARK, APPEND, APPENDS, MEMOIZE, BINPUT, LONG_BINPUT and FRAME, which make no item. */
  private static final String BETWEEN_ITEMS = "(ae\u0094qr\u0095";

  private PickledTexts() {}

  /** The items, with None as the empty text. Nothing if the array holds any other object. */
  static Optional<List<String>> of(ByteBuffer pickle) {
    ByteBuffer in = pickle.order(ByteOrder.LITTLE_ENDIAN);
    List<String> items = new ArrayList<>();
    boolean inList = false;
    while (in.hasRemaining()) {
      char opcode = (char) Byte.toUnsignedInt(in.get());
      long length = argumentLength(opcode, in);
      if (length < 0 || length > in.remaining()) {
        break;
      }
      ByteBuffer argument = Damage.take(in, length);
      if (!inList) {
        inList = opcode == EMPTY_LIST;
      } else if (opcode == BINUNICODE || opcode == SHORT_BINUNICODE || opcode == NONE) {
        items.add(StandardCharsets.UTF_8.decode(argument).toString());
      } else if (BETWEEN_ITEMS.indexOf(opcode) < 0) {
        return opcode == TUPLE ? Optional.of(items) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** It is −1 for an opcode that NumPy does not write for such an array. */
  private static long argumentLength(char opcode, ByteBuffer in) {
    return switch (opcode) {
      case EMPTY_LIST, TUPLE, NONE, '(', ')', 'R', 'a', 'b', 'e' -> 0;
      case 0x85, 0x86, 0x87, 0x88, 0x89, 0x93, 0x94 -> 0;
      case 0x80, 'K', 'h', 'q' -> 1;
      case 'M' -> 2;
      case 'J', 'r' -> 4;
      case 0x95 -> 8;
      case SHORT_BINBYTES, SHORT_BINUNICODE -> Byte.toUnsignedInt(Damage.take(in, 1).get());
      case BINUNICODE -> Integer.toUnsignedLong(Damage.take(in, 4).getInt());
      case GLOBAL -> twoLines(in);
      default -> -1;
    };
  }

  private static long twoLines(ByteBuffer in) {
    int ends = 0;
    for (int k = in.position(); k < in.limit(); k++) {
      if (in.get(k) == '\n' && ++ends == 2) {
        return k + 1L - in.position();
      }
    }
    return -1;
  }
}
