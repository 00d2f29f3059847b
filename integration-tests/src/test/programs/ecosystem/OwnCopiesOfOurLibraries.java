// expect: pass
// needs: org.ow2.asm:asm:9.4 org.jctools:jctools-core:4.0.5 info.picocli:picocli:4.6.3
// varies: yes
// runs: 50
import java.io.*;
import java.lang.invoke.*;
import java.util.*;

import org.objectweb.asm.*;

/** The program has other versions of what the agent bundles, and defines a class with them. */
public class OwnCopiesOfOurLibraries {
  public static void main(String[] args) throws Exception {
    assert picocli.CommandLine.VERSION.equals(picocli.CommandLine.class.getField("VERSION").get(null));
    ClassWriter writer = new ClassWriter(0);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Generated", null, "java/lang/Object", null);
    MethodHandles.lookup().defineClass(writer.toByteArray());
    Queue<Integer> queue = new org.jctools.queues.MpscArrayQueue<>(4);
    new Thread(() -> queue.offer(1)).start();
    new Thread(() -> queue.offer(2)).start();
    for (int taken = 0; taken < 2; ) {
      Integer item = queue.poll();
      if (item != null) { System.out.print(item); taken++; }
    }
  }
}
