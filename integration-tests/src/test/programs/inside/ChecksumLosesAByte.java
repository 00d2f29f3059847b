// expect: exception
import java.util.zip.*;

/** CRC32 is on no list of ours. */
public class ChecksumLosesAByte {
  public static void main(String[] args) throws Exception {
    CRC32 shared = new CRC32(), right = new CRC32();
    for (int i = 0; i < 2 * Both.ROUNDS; i++) right.update(7);
    Both.run(i -> shared.update(7));
    assert shared.getValue() == right.getValue() : "the wrong checksum";
  }
}
