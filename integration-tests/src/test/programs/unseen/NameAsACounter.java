// expect: exception
// explore: not complete

/** Two threads each append to the name of a thread. */
public class NameAsACounter {
  public static void main(String[] args) throws Exception {
    Thread main = Thread.currentThread();
    main.setName("");
    Runnable add = () -> main.setName(main.getName() + "x");
    Thread other = new Thread(add);
    other.start();
    add.run();
    other.join();
    assert main.getName().equals("xx") : "lost an update";
  }
}
