// expect: pass
// varies: yes
import java.io.*;
import java.nio.file.*;
import java.util.*;

/** Some libraries seed themselves from the system's device, and the seed must fix that too. */
public class ReadsTheRandomDevice {
  public static void main(String[] args) throws Exception {
    try (InputStream plain = new FileInputStream("/dev/urandom"); InputStream channel = Files.newInputStream(Path.of("/dev/urandom"))) {
      byte[] bytes = new byte[8];
      plain.read(bytes, 2, 4);
      assert bytes[0] == 0 && bytes[7] == 0;
      System.out.println(plain.read() + " " + Arrays.toString(bytes) + new DataInputStream(channel).readLong());
    }
  }
}
