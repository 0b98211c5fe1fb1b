package io.ximax.model.matrixfile;

import io.jhdf.ObjectHeader;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.zip.InflaterInputStream;

/**
 * Undoes the filters of an HDF5 array's chunks. jHDF's own pipeline inflates without a limit,
 * checks no checksum, and applies a filter even to a chunk that was stored without it.
 */
final class Hdf5Filters {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int LZF = 32000;
  private static final int CHECKSUM_BYTES = 4;
  private static final int MODULUS = 65535;

  private final List<FilterInfo> filters;
  private final int chunkBytes;

  Hdf5Filters(ObjectHeader header, int chunkBytes) {
    this.chunkBytes = chunkBytes;
    filters =
        header.hasMessageOfType(FilterPipelineMessage.class)
            ? header.getMessageOfType(FilterPipelineMessage.class).getFilters()
            : List.of();
  }

  boolean onlyShuffle() {
    return !filters.isEmpty() && filters.stream().allMatch(filter -> filter.getId() == SHUFFLE);
  }

  /** The content of a chunk, which was stored without the filters whose bits are set. */
  byte[] decoded(ByteBuffer stored, BitSet skipped) {
    byte[] bytes = new byte[stored.remaining()];
    stored.get(bytes);
    for (int k = filters.size() - 1; k >= 0; k--) {
      bytes = skipped.get(k) ? bytes : undone(filters.get(k), bytes);
    }
    Damage.unless(bytes.length == chunkBytes, "a chunk is not of the size that it says");
    return bytes;
  }

  private byte[] undone(FilterInfo filter, byte[] bytes) {
    return switch (filter.getId()) {
      case DEFLATE -> inflated(bytes);
      case SHUFFLE -> new ByteShuffleFilter().decode(bytes, filter.getData());
      case FLETCHER32 -> checked(bytes);
      case LZF -> {
        Damage.unless(filter.getData()[2] == chunkBytes, "a chunk is not of the size that it says");
        yield new LzfFilter().decode(bytes, filter.getData());
      }
      default ->
          throw new UnsupportedHdfException(
              "filter %s, %s".formatted(filter.getId(), filter.getName()));
    };
  }

  private byte[] inflated(byte[] packed) {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      byte[] bytes = in.readNBytes(chunkBytes + CHECKSUM_BYTES);
      Damage.unless(in.read() < 0, "a chunk inflates to more than the size that it says");
      return bytes;
    } catch (IOException e) {
      throw new Damage("a chunk cannot be decompressed");
    }
  }

  /** Fletcher's two sums, over big-endian words of 16 bits, stand at the end. */
  private static byte[] checked(byte[] bytes) {
    int length = bytes.length - CHECKSUM_BYTES;
    Damage.unless(length >= 0, "a chunk is cut short");
    int first = 0;
    int second = 0;
    for (int k = 0; k < length; k += 2) {
      int word = (bytes[k] & 0xff) << 8 | (k + 1 < length ? bytes[k + 1] & 0xff : 0);
      first = (first + word) % MODULUS;
      second = (second + first) % MODULUS;
    }
    ByteBuffer sums = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Damage.unless(
        sums.getChar(length) % MODULUS == first && sums.getChar(length + 2) % MODULUS == second,
        "a chunk does not match its Fletcher32 checksum");
    return Arrays.copyOf(bytes, length);
  }
}
