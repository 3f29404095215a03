package dev.tipjar.agent.patch;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Generates the implementation of the bridge's natives: a class in each JDK package that has some.
 */
public final class NativesFactory {
  private static final String BASE = "dev.tipjar.agent.bridge.Natives";
  private static final String FD = "Ljava/io/FileDescriptor;";
  private static final String PATH = "Lsun/nio/fs/UnixPath;";
  private static final String ATTRIBUTES = "Lsun/nio/fs/UnixFileAttributes;";
  private static final String OBJECT = "Ljava/lang/Object;";

  /** Each row is our name, then the class, name and descriptor of the JDK's static method. */
  private static final String[][] CHANNEL_CALLS = {
    {"pread", "FileDispatcherImpl", "pread0", "(" + FD + "JIJ)I"},
    {"seek", "FileDispatcherImpl", "seek0", "(" + FD + "J)J"},
    {"size", "FileDispatcherImpl", "size0", "(" + FD + ")J"},
  };

  private static final String[][] FILE_CALLS = {
    {"fstat", "UnixFileAttributes", "get", "(I)" + ATTRIBUTES},
    {"stat", "UnixFileAttributes", "get", "(" + PATH + "Z)" + ATTRIBUTES},
    {"open", "UnixNativeDispatcher", "open", "(" + PATH + "II)I"},
    {"close", "UnixNativeDispatcher", "close", "(I)V"},
    {"fileSystem", "DefaultFileSystemProvider", "theFileSystem", "()Ljava/nio/file/FileSystem;"},
  };

  private NativesFactory() {}

  /** Defines the classes, which can be done once, and returns an instance. */
  public static Object create() throws ReflectiveOperationException {
    Class<?> channels = forwarder("sun/nio/ch/", JavaBase.define(BASE), CHANNEL_CALLS);
    return forwarder("sun/nio/fs/", channels, FILE_CALLS).getConstructor().newInstance();
  }

  private static Class<?> forwarder(String folder, Class<?> parent, String[][] calls) {
    String name = folder + "TipjarNatives";
    String parentName = Type.getInternalName(parent);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, parentName, null);
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parentName, "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    for (String[] call : calls) {
      forward(writer, call[0], folder + call[1], call[2], call[3]);
    }
    return JavaBase.define(name.replace('/', '.'), writer.toByteArray());
  }

  private static void forward(
      ClassWriter writer, String name, String owner, String target, String descriptor) {
    Type result = Type.getReturnType(descriptor);
    String ours =
        descriptor.substring(0, descriptor.indexOf(')') + 1).replace(PATH, OBJECT)
            + (result.getSort() == Type.OBJECT ? OBJECT : result.getDescriptor());
    MethodVisitor method = writer.visitMethod(Opcodes.ACC_PUBLIC, name, ours, null, null);
    int local = 1;
    for (Type argument : Type.getArgumentTypes(descriptor)) {
      method.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), local);
      if (argument.getSort() == Type.OBJECT) {
        method.visitTypeInsn(Opcodes.CHECKCAST, argument.getInternalName());
      }
      local += argument.getSize();
    }
    method.visitMethodInsn(Opcodes.INVOKESTATIC, owner, target, descriptor, false);
    method.visitInsn(result.getOpcode(Opcodes.IRETURN));
    method.visitMaxs(0, 0);
  }
}
