package dev.tipjar.wire;

/** The first byte of a message. The order is part of the protocol. */
enum Type {
  ASK_VIEW,
  VIEW,
  LOOKUP,
  LISTING,
  ASK_INVENTORY,
  INVENTORY,
  STAGE,
  STAGED,
  GET,
  CONTENT,
  PUT,
  PROVE,
  DONE,
  REFUSED,
  STAGED_SHARED
}
