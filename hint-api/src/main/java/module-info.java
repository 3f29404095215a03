/** Lets a program tell the tipjar agent what it is about to read. */
module dev.tipjar.hints {
  exports dev.tipjar;
}
