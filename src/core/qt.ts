// A bundler puts the numbers in place of these names, so code that uses them does without the objects below.
export const QUEUED = 2;
export const UNIQUE = 0x80;
export const SINGLE_SHOT = 0x100;
export const DEBUG_MESSAGE = 0;
export const WARNING_MESSAGE = 1;
export const CRITICAL_MESSAGE = 2;

/** How severe a message is. The values are Qt's. */
export const QtMsgType = {
  /** Tracing, and the text of `<log>`. */
  QtDebugMsg: DEBUG_MESSAGE,
  /** Something is probably wrong, but the program goes on. */
  QtWarningMsg: WARNING_MESSAGE,
  /** Something failed. */
  QtCriticalMsg: CRITICAL_MESSAGE,
  /** Information. */
  QtInfoMsg: 4,
} as const;
/** One of the values of {@link QtMsgType:var}. */
export type QtMsgType = (typeof QtMsgType)[keyof typeof QtMsgType];

/** How a slot is called. Combine one of the first three with the flags by `|`. The values are Qt's. */
export const ConnectionType = {
  /** The default. With one thread it is the same as a direct connection. */
  AutoConnection: 0,
  /** The slot is called during the emission. */
  DirectConnection: 1,
  /** The slot is called from the receiver's event loop, with copies of the arguments. */
  QueuedConnection: QUEUED,
  /** Flag: connecting fails if the same slot of the same receiver is connected already. */
  UniqueConnection: UNIQUE,
  /** Flag: the connection ends with the first emission. */
  SingleShotConnection: SINGLE_SHOT,
} as const;
/** A value of {@link ConnectionType:var}, or several joined by `|`. */
export type ConnectionType = number;

/** Qt's global namespace. Both `Qt.QueuedConnection` and `Qt.ConnectionType.QueuedConnection` work. */
export const Qt: typeof ConnectionType & {
  /** The connection types, as PySide spells them. */
  readonly ConnectionType: typeof ConnectionType;
} = /* @__PURE__ */ Object.assign({ ConnectionType }, ConnectionType);
