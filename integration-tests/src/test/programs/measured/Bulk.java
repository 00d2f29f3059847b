import java.io.ByteArrayInputStream;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;

/** The JDK makes an access for the program, just after a flag. The argument names the way. */
public class Bulk {
  static volatile boolean flag;
  static final byte[] bytes = new byte[4];
  static int field;

  public static void main(String[] args) throws Exception {
    Field reflected = Bulk.class.getDeclaredField("field");
    byte[] sevens = {7, 7, 7, 7};
    switch (args[0]) {
      case "arraycopy" -> writes(() -> System.arraycopy(sevens, 0, bytes, 0, 4));
      case "fill" -> writes(() -> Arrays.fill(bytes, (byte) 7));
      case "read" -> writes(() -> new ByteArrayInputStream(sevens).read(bytes));
      case "element" -> writes(() -> Array.setByte(bytes, 0, (byte) 7));
      case "field" -> writes(() -> reflected.setInt(null, 7));
      case "clone" -> reads(() -> bytes.clone()[0]);
      case "copyOf" -> reads(() -> Arrays.copyOf(bytes, 1)[0]);
      case "string" -> reads(() -> new String(bytes).charAt(0));
      case "sort" -> {
        bytes[3] = -7;
        writes(() -> Arrays.sort(bytes), () -> bytes[0] == -7);
      }
      case "long" -> {
        int[] many = new int[1000];
        writes(() -> Arrays.fill(many, 7), () -> many[999] == 7);
      }
      case "readers" -> {
        Runnable read = () -> Arrays.equals(bytes, new String(bytes).getBytes());
        new Thread(() -> {
          read.run();
          assert field == 0;
        }).start();
        read.run();
        assert reflected.getInt(null) == bytes[0];
      }
      case "ordered" -> {
        new Thread(() -> {
          assert !flag || bytes[0] + field == 14;
        }).start();
        new ByteArrayInputStream(sevens).read(bytes);
        reflected.setInt(null, 7);
        flag = true;
      }
      case "halves" -> {
        Thread other = new Thread(() -> Arrays.fill(bytes, 0, 2, (byte) 1));
        other.start();
        System.arraycopy(sevens, 0, bytes, 2, 1);
        Arrays.copyOfRange(bytes, 2, 4);
        other.join();
        bytes.clone();
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  interface Write {
    void run() throws Exception;
  }

  static void writes(Write write) throws Exception {
    writes(write, () -> bytes[0] + field == 7);
  }

  static void writes(Write write, java.util.function.BooleanSupplier isWritten) throws Exception {
    new Thread(() -> {
      assert !flag || isWritten.getAsBoolean();
    }).start();
    flag = true;
    write.run();
  }

  static void reads(java.util.function.IntSupplier read) {
    new Thread(() -> {
      flag = true;
      bytes[0] = 1;
    }).start();
    assert flag || read.getAsInt() == 0;
  }
}
