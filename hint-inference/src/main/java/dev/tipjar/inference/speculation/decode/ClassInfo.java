package dev.tipjar.inference.speculation.decode;

import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * A loaded class, or one spun for an {@code invokedynamic} site that only the interpreter knows.
 * The class file is read when a field or method is first needed.
 *
 * <p>It is read only once the JVM is known to have linked the class, because asking for it would
 * otherwise link it, which runs the application's class loader. No Java method tells whether a
 * class is linked, but one is if it is initialised, has an instance or a frame, or is a supertype
 * of such a class. Until then it is <i>opaque</i>: it shows no members.
 */
public final class ClassInfo {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final FieldInfo[] NO_FIELDS = {};
  private static final int OVERHEAD_BYTES = 400;

  /** A small number that no other class of the table has. */
  public final int id;

  /** The internal name, as in {@code java/lang/String}. */
  public final String name;

  /** For an array, the descriptor letter of its elements with L for any reference; else 0. */
  public final char elementKind;

  public final @Nullable ClassInfo component;
  public final boolean isJdk;
  final ClassTable table;

  private final @Nullable WeakReference<Class<?>> loaded;
  private final @Nullable ClassInfo spunFor;
  private final @Nullable ClassInfo parent;
  private final ClassInfo[] interfaces;
  private final Map<String, ClassRef> references = new HashMap<>();
  private final Map<String, MethodInfo> dispatch = new HashMap<>();
  private @Nullable ClassFile file;
  private boolean read;
  private boolean linked;
  private boolean initialized;
  private FieldInfo[] instanceFields = NO_FIELDS;
  private FieldInfo[] staticFields = NO_FIELDS;

  ClassInfo(ClassTable table, Class<?> type) {
    this.table = table;
    id = table.newId();
    name = type.getName().replace('.', '/');
    loaded = new WeakReference<>(type);
    spunFor = null;
    isJdk = type.getClassLoader() == null;
    Class<?> superclass = type.isInterface() ? Object.class : type.getSuperclass();
    parent = superclass == null ? null : table.of(superclass);
    Class<?>[] implemented = type.getInterfaces();
    interfaces = new ClassInfo[implemented.length];
    for (int i = 0; i < implemented.length; i++) {
      interfaces[i] = table.of(implemented[i]);
    }
    component = type.isArray() ? table.of(type.getComponentType()) : null;
    elementKind = type.isArray() ? FieldInfo.kindOf(name.charAt(1)) : 0;
    table.charge(OVERHEAD_BYTES);
  }

  ClassInfo(ClassInfo host, byte[] classFile) {
    table = host.table;
    id = table.newId();
    name = host.name + Spinner.NAME;
    loaded = null;
    spunFor = host;
    isJdk = false;
    parent = table.of(Object.class);
    component = null;
    elementKind = 0;
    ClassFile spun = new ClassFile(this, classFile);
    file = spun;
    List<ClassInfo> implemented = new ArrayList<>();
    for (String interfaceName : spun.reader.getInterfaces()) {
      ClassInfo found = host.reference(interfaceName).resolve();
      if (found != null) {
        implemented.add(found);
      }
    }
    interfaces = implemented.toArray(new ClassInfo[0]);
  }

  /** Returns the JVM's class, or null for a spun or an unloaded one. */
  public @Nullable Class<?> loaded() {
    return loaded == null ? null : loaded.get();
  }

  /** Tells whether the static fields hold their values. */
  public boolean isInitialized() {
    if (!initialized) {
      Class<?> type = loaded();
      initialized = type != null && !UNSAFE.shouldBeInitialized(type);
    }
    return initialized;
  }

  /** Notes that the JVM has an instance of this class, or runs one of its methods. */
  public void markLinked() {
    if (!linked) {
      linked = true;
      if (parent != null) {
        parent.markLinked();
      }
      for (ClassInfo implemented : interfaces) {
        implemented.markLinked();
      }
    }
  }

  /** Tells whether its fields are settled. Before that, nothing may be laid out by them. */
  public boolean hasLayout() {
    file();
    return read;
  }

  public boolean isSubtypeOf(ClassInfo other) {
    if (this == other) {
      return true;
    }
    if (component != null && other.component != null) {
      return component.isSubtypeOf(other.component);
    }
    if (parent != null && parent.isSubtypeOf(other)) {
      return true;
    }
    for (ClassInfo implemented : interfaces) {
      if (implemented.isSubtypeOf(other)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the fields of an instance, inherited ones included, indexed by slot. */
  public FieldInfo[] instanceFields() {
    if (!read) {
      file();
    }
    return instanceFields;
  }

  /** Returns the static fields that this class declares, indexed by slot. */
  public FieldInfo[] staticFields() {
    file();
    return staticFields;
  }

  /** Finds a declared or inherited field. */
  public @Nullable FieldInfo field(String fieldName) {
    if (!hasLayout()) {
      return null;
    }
    for (FieldInfo field : staticFields) {
      if (field.name.equals(fieldName)) {
        return field;
      }
    }
    for (int slot = instanceFields.length - 1; slot >= 0; slot--) {
      if (instanceFields[slot].name.equals(fieldName)) {
        return instanceFields[slot];
      }
    }
    FieldInfo found = parent == null ? null : parent.field(fieldName);
    for (int i = 0; found == null && i < interfaces.length; i++) {
      found = interfaces[i].field(fieldName);
    }
    return found;
  }

  /** Finds a method that this class declares. The descriptor may be just its beginning. */
  public @Nullable MethodInfo declaredMethod(String methodName, String descriptor) {
    ClassFile classFile = file();
    return classFile == null ? null : classFile.method(methodName, descriptor);
  }

  /**
   * Returns a method that takes the arguments of {@code Method.invoke}, receiver included, and
   * calls one of this class's methods with them.
   */
  public @Nullable MethodInfo reflectiveAdapter(Method method) {
    String descriptor = Type.getMethodDescriptor(method);
    String key = Spinner.ENTRY + method.getName() + descriptor;
    MethodInfo adapter = dispatch.get(key);
    if (adapter == null) {
      byte[] bytes =
          LambdaSpinner.spinReflectiveCall(
              name, method.getName(), descriptor, Modifier.isStatic(method.getModifiers()));
      adapter = new ClassInfo(this, bytes).declaredMethod(Spinner.ENTRY, "(");
      if (adapter != null) {
        dispatch.put(key, adapter);
      }
    }
    return adapter;
  }

  /** Finds a method as the JVM resolves a symbolic reference. */
  @Nullable MethodInfo method(String methodName, String descriptor) {
    for (ClassInfo type = this; type != null; type = type.parent) {
      MethodInfo found = type.declaredMethod(methodName, descriptor);
      if (found != null || type.isOpaque()) {
        return found;
      }
    }
    return interfaceMethod(methodName, descriptor, null);
  }

  /** Selects the method that a virtual call of {@code resolved} runs on this class. */
  @Nullable MethodInfo select(MethodInfo resolved) {
    MethodInfo found = dispatch.get(resolved.signature);
    if (found != null && !resolved.isPackagePrivate()) {
      return found;
    }
    for (ClassInfo type = this; type != null; type = type.parent) {
      found = type.declaredMethod(resolved.name, resolved.descriptor);
      if (found != null && found.overrides(resolved)) {
        break;
      }
      if (type.isOpaque()) {
        return null;
      }
      found = null;
    }
    if (found == null) {
      found = interfaceMethod(resolved.name, resolved.descriptor, null);
    }
    if (found != null && !resolved.isPackagePrivate()) {
      dispatch.put(resolved.signature, found);
    }
    return found;
  }

  /** Returns the most specific declaration in any interface, preferring one with a body. */
  private @Nullable MethodInfo interfaceMethod(
      String methodName, String descriptor, @Nullable MethodInfo bestSoFar) {
    MethodInfo best = bestSoFar;
    for (ClassInfo implemented : interfaces) {
      MethodInfo found = implemented.declaredMethod(methodName, descriptor);
      if (found == null || found.isStatic() || found.isPrivate()) {
        best = implemented.interfaceMethod(methodName, descriptor, best);
      } else if (best == null
          || implemented.isSubtypeOf(best.owner)
          || (best.isAbstract() && !best.owner.isSubtypeOf(implemented))) {
        best = found;
      }
    }
    return parent == null ? best : parent.interfaceMethod(methodName, descriptor, best);
  }

  private boolean isOpaque() {
    return file == null && component == null;
  }

  ClassRef reference(String className) {
    ClassRef reference = references.get(className);
    if (reference == null) {
      reference = new ClassRef(this, className);
      references.put(className, reference);
    }
    return reference;
  }

  /** Finds what a name in this class's code refers to, if that is loaded. */
  @Nullable ClassInfo lookUp(String className) {
    if (className.equals(name) || className.equals(Spinner.NAME)) {
      return this;
    }
    if (spunFor != null) {
      return spunFor.reference(className).resolve();
    }
    Class<?> type = loaded();
    Class<?> found = type == null ? null : table.find(type.getClassLoader(), className);
    return found == null ? null : table.of(found);
  }

  @Nullable ClassFile file() {
    if (!read) {
      read();
    }
    return file;
  }

  private void read() {
    Class<?> type = loaded();
    boolean hasFile = type != null && !type.isArray() && !type.isPrimitive();
    if (hasFile && !linked && !isInitialized()) {
      return;
    }
    if (hasFile) {
      markLinked();
    }
    FieldInfo[] inherited = parent == null ? NO_FIELDS : parent.instanceFields();
    if (type != null && hasFile) {
      byte[] bytes = table.read(type);
      file = bytes == null ? null : new ClassFile(this, bytes);
    }
    instanceFields = file == null ? inherited : file.fields(inherited, false);
    staticFields = file == null ? NO_FIELDS : file.fields(NO_FIELDS, true);
    read = true;
  }
}
