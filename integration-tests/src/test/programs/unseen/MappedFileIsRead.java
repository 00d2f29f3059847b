// expect: exception
// explore: not complete
import java.io.*;
import java.lang.ref.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.atomic.*;

/** A mapped buffer and its file are one state. */
public class MappedFileIsRead {
  public static void main(String[] args) throws Exception {
    Path file = Files.write(Files.createTempFile("mapped", ""), new byte[1]);
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      var buffer = channel.map(FileChannel.MapMode.READ_WRITE, 0, 1);
      new Thread(() -> { buffer.put(0, (byte) 1); buffer.put(0, (byte) 0); }).start();
      assert Files.readAllBytes(file)[0] == 0;
    } finally {
      Files.delete(file);
    }
  }
}
