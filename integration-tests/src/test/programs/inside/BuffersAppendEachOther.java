// expect: deadlock

/** StringBuffer.append asks the other buffer for its length. */
public class BuffersAppendEachOther {
  public static void main(String[] args) throws Exception {
    StringBuffer a = new StringBuffer(), b = new StringBuffer();
    Both.run(i -> a.append(b), i -> b.append(a));
  }
}
