// expect: pass
import java.io.*;
import java.util.*;
import java.util.function.*;

/** Prints what reflection and serialization see of a class that rewriting changes. */
public class SerialForm {
  static class Box implements Serializable {
    static final List<String> NAMES = new ArrayList<>();
    int value = 5;
    synchronized int get() { return value; }
  }

  public static void main(String[] args) throws Exception {
    System.out.println(ObjectStreamClass.lookup(Box.class).getSerialVersionUID());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    new ObjectOutputStream(bytes).writeObject(List.of(new Box(), (Supplier<Long> & Serializable) System::nanoTime));
    List<?> back = (List<?>) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    System.out.println(((Box) back.get(0)).get());
    Thread t = new Thread(() -> new Throwable().printStackTrace(System.out));
    try { Box none = null; none.value = 1; } catch (NullPointerException e) { System.out.println(e.getMessage() + e.getStackTrace().length); }
    try { Map<String, String> none = null; none.put("a", "b"); } catch (NullPointerException e) { System.out.println(e.getMessage()); }
  }
}
