package dev.tipjar.it.coexist;

import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.when;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.util.concurrent.Callable;

/** Mocks the classes that the agent patches or uses, reads real files meanwhile, and tells all. */
public final class Mocker {

  private Mocker() {}

  /** Takes the directory of {@link MixedReads}. */
  public static void main(String[] arguments) throws Exception {
    File table = new File(arguments[0], MixedReads.TABLE);
    mockInstances();
    spyOnRealFiles(table);
    MixedReads.main(arguments);
  }

  private static void mockInstances() throws IOException {
    FileInputStream stream = mock(FileInputStream.class);
    when(stream.read()).thenReturn(42);
    show("read", stream::read);
    show("getFD", stream::getFD);
    FileChannel channel = mock(FileChannel.class);
    when(channel.size()).thenReturn(7L);
    show("size", channel::size);
    File directory = mock(File.class);
    when(directory.list()).thenReturn(new String[] {"only"});
    show("list", () -> directory.list()[0]);
    show("valid", mock(FileDescriptor.class)::valid);

    // Its natives find no descriptor.
    RandomAccessFile hollow = mock(RandomAccessFile.class, CALLS_REAL_METHODS);
    show("hollow read", hollow::read);
    show("hollow length", hollow::length);
    show("hollow getFilePointer", hollow::getFilePointer);
  }

  private static void spyOnRealFiles(File table) throws IOException {
    File watched = spy(table);
    try (RandomAccessFile real = new RandomAccessFile(watched, "r");
        RandomAccessFile file = spy(real)) {
      for (long at = 0; at < 500_000; at += 50_000) {
        file.seek(at);
        show("spied", () -> file.read() + " " + real.read() + " " + real.getFilePointer());
      }
      show("isFile", watched::isFile);
      show("calls of the file", () -> mockingDetails(file).getInvocations().size());
      show("calls of its name", () -> mockingDetails(watched).getInvocations().size());
    }
  }

  private static void show(String label, Callable<?> action) {
    try {
      System.out.println(label + " " + action.call());
    } catch (Exception e) {
      System.out.println(label + " " + e);
    }
  }
}
