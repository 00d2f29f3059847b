// expect: exception
import java.io.*;
import java.nio.*;

/** Only two methods of a DataOutputStream are synchronized. */
public class DataStreamMixesLongs {
  public static void main(String[] args) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    Both.run(i -> out.writeLong(1), i -> out.writeLong(-1));
    long sum = 0;
    for (LongBuffer longs = ByteBuffer.wrap(bytes.toByteArray()).asLongBuffer(); longs.hasRemaining(); ) sum += longs.get();
    assert sum == 0 : "another thread's value was written";
  }
}
