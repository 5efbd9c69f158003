package sdk.internal;

/** What the runtime has to know of the library. The generator sets it. */
final class Library {
  /** Its whole API was scanned. Otherwise values and errors cross as the first release had them. */
  static final boolean EXPORTS_ALL = false;

  private Library() {}
}
