package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Place;
import java.io.IOException;
import java.io.InputStream;

/** Holds the content of a matrix file to its limit, before that content is unpacked. */
final class Sizes {
  private Sizes() {}

  static void checkBytes(double bytes, Place place) {
    if (bytes > Limits.MATRIX_FILE_BYTES) {
      throw place.error(
          "decompressed, the content is larger than the limit of "
              + (Limits.MATRIX_FILE_BYTES >> 20)
              + " MB; save the matrix by itself, in a sparse form");
    }
  }

  /** Reads a stream that decompresses, and stops as soon as it passes the limit. */
  static byte[] unpack(InputStream in, Place place) throws IOException {
    byte[] bytes = in.readNBytes(Limits.MATRIX_FILE_BYTES + 1);
    checkBytes(bytes.length, place);
    return bytes;
  }
}
