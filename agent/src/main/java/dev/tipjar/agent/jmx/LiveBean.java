package dev.tipjar.agent.jmx;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.ImmutableDescriptor;
import javax.management.InvalidAttributeValueException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanException;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.ReflectionException;
import javax.management.openmbean.SimpleType;
import org.jspecify.annotations.Nullable;

/**
 * An MXBean whose attributes are looked up at each call, so they need no interface. Its values and
 * its exceptions are all the JDK's, so a client needs none of the agent's classes.
 */
class LiveBean implements DynamicMBean {
  private final String description;
  private final Supplier<List<Field>> fields;

  LiveBean(String description, Supplier<List<Field>> fields) {
    this.description = description;
    this.fields = fields;
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    return field(name).value();
  }

  /** The values are all of one moment. */
  @Override
  public AttributeList getAttributes(String[] names) {
    Map<String, Object> values = new HashMap<>();
    fields.get().forEach(field -> values.put(field.name(), field.value()));
    AttributeList found = new AttributeList();
    for (String name : names) {
      if (values.containsKey(name)) {
        found.add(new Attribute(name, values.get(name)));
      }
    }
    return found;
  }

  @Override
  public void setAttribute(Attribute attribute)
      throws AttributeNotFoundException, InvalidAttributeValueException {
    Consumer<String> setter = field(attribute.getName()).setter();
    if (setter == null) {
      throw new AttributeNotFoundException(attribute.getName() + " cannot be written");
    }
    if (attribute.getValue() == null) {
      throw new InvalidAttributeValueException(attribute.getName() + " cannot be null");
    }
    try {
      setter.accept(attribute.getValue().toString());
    } catch (IllegalArgumentException refused) {
      throw new InvalidAttributeValueException(refused.getMessage());
    }
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    AttributeList accepted = new AttributeList();
    for (Attribute attribute : attributes.asList()) {
      try {
        setAttribute(attribute);
        accepted.add(attribute);
      } catch (AttributeNotFoundException | InvalidAttributeValueException refused) {
        // JMX reports a refusal here by leaving the attribute out.
      }
    }
    return accepted;
  }

  @Override
  public @Nullable Object invoke(
      String operation, Object @Nullable [] arguments, String @Nullable [] signature)
      throws MBeanException, ReflectionException {
    throw new ReflectionException(
        new NoSuchMethodException(operation), "there is no such operation: " + operation);
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    return new MBeanInfo(
        getClass().getName(),
        description,
        fields.get().stream().map(LiveBean::describe).toArray(MBeanAttributeInfo[]::new),
        null,
        operations(),
        null,
        new ImmutableDescriptor("mxbean=true", "immutableInfo=false"));
  }

  MBeanOperationInfo[] operations() {
    return new MBeanOperationInfo[0];
  }

  private Field field(String name) throws AttributeNotFoundException {
    for (Field field : fields.get()) {
      if (field.name().equals(name)) {
        return field;
      }
    }
    throw new AttributeNotFoundException("there is no attribute " + name);
  }

  private static MBeanAttributeInfo describe(Field field) {
    Type type = Type.of(field.value());
    Map<String, Object> extras = new HashMap<>();
    extras.put("openType", type.open());
    extras.put("originalType", type.name());
    if (!field.option().isEmpty()) {
      extras.put("option", field.option());
    }
    return new MBeanAttributeInfo(
        field.name(),
        type.name(),
        field.description(),
        true,
        field.setter() != null,
        field.value() instanceof Boolean,
        new ImmutableDescriptor(extras));
  }

  private record Type(String name, SimpleType<?> open) {
    static Type of(Object value) {
      if (value instanceof Long) {
        return new Type("long", SimpleType.LONG);
      } else if (value instanceof Integer) {
        return new Type("int", SimpleType.INTEGER);
      } else if (value instanceof Double) {
        return new Type("double", SimpleType.DOUBLE);
      } else if (value instanceof Boolean) {
        return new Type("boolean", SimpleType.BOOLEAN);
      }
      return new Type(String.class.getName(), SimpleType.STRING);
    }
  }
}
