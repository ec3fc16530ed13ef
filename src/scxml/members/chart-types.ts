// Generated code names these types, so it keeps compiling only while they accept what earlier releases wrote.
import type { QObject } from "../../core/objects/object.js";
import type { Connection } from "../../core/objects/connection.js";
import type { ConnectArguments, Signal } from "../../core/objects/signal.js";
import type { QScxmlEvent } from "../events/event.js";
import type { MachineOptions } from "../options.js";
import type { YieldingName } from "./reserved-names.js";
import type { QScxmlStateMachine } from "../state-machine.js";
import type { QScxmlTableData } from "../table-data.js";

/** The names in a chart, as `qscxmlc` writes them down for the type checker. */
export interface ChartNames {
  /** The ids of the states. */
  state: string;
  /** The events that transitions name. */
  event: string;
  /** The descriptors of the chart and of those to which it forwards; `string` if one is `*`. */
  descriptor: string;
  /** The characters at which a descriptor may end inside an event's name. */
  boundary: string;
  /** The names, and their dotted prefixes, of the events that are sent or taken; `string` if they are not known. */
  heard: string;
  /** The data of the sent events that have parameters, by name and by dotted prefix. */
  payloads: object;
  /** The data of events as the application declares it, by name. */
  declared?: object;
  /** The data of each `qt:signal`. */
  signals: object;
  /** The machine of each invoked chart, by its `name`. */
  children: Record<string, QScxmlStateMachine>;
}

/** The beginnings of `Name` that end before a `Boundary`. */
export type NamePrefix<Name extends string, Boundary extends string> = Boundary extends unknown
  ? Name extends `${infer Head}${Boundary}${infer Rest}`
    ? Head | `${Head}${Boundary}${NamePrefix<Rest, Boundary>}`
    : never
  : never;

/**
 * `Name` if it is one of `Known`, begins with a `Descriptor`, or is computed and so has a type such as `string`.
 * Otherwise `Known`. It takes the name apart, since a union of patterns would cost quadratic time in a large chart.
 */
export type CheckedName<
  Name extends string,
  Known,
  Descriptor = never,
  Boundary extends string = never,
> = Name extends Known
  ? Name
  : Record<never, never> extends Record<Name, true>
    ? Name
    : [Extract<NamePrefix<Name, Boundary>, Descriptor>] extends [never]
      ? Known
      : Name;

/** An event that a compiled chart sends. */
export interface SentEvent<Data> extends QScxmlEvent {
  /** Its declared payload, or else the values of the `<param>`s and the `namelist` of its `<send>`. */
  data(): Data;
}

/** The payload types that the application has declared for a chart, by the event's name. */
export type DeclaredPayloads<Chart> =
  Chart extends Record<"declared", infer Payloads> ? Payloads : Record<never, never>;

/** The declared payload type of the event `Name`, or else `Fallback`. */
export type PayloadOf<Chart, Name, Fallback> = Name extends keyof DeclaredPayloads<Chart>
  ? DeclaredPayloads<Chart>[Name]
  : Fallback;

/** The argument that holds an event's data. It can be left out if its type allows `undefined`. */
export type DataArgument<Data> = undefined extends Data ? [data?: Data] : [data: Data];

/** The names, and their dotted prefixes, of the events whose payload types are declared. */
export type DeclaredName<Chart> =
  (keyof DeclaredPayloads<Chart> & string) | NamePrefix<keyof DeclaredPayloads<Chart> & string, ".">;

/** The data of the events that `Prefix` matches: as it is declared, or else as the chart sends it. */
export type HeardData<Chart extends ChartNames, Prefix extends string> =
  Prefix extends DeclaredName<Chart>
    ? {
        [
          Name in
            | Extract<keyof DeclaredPayloads<Chart>, Prefix | `${Prefix}.${string}`>
            | Exclude<Extract<Chart["heard"], `${Prefix}.${string}`>, NamePrefix<Chart["heard"], ".">>
        ]: PayloadOf<Chart, Name, Name extends keyof Chart["payloads"] ? Chart["payloads"][Name] : unknown>;
      } extends infer ByName
      ? ByName[keyof ByName]
      : never
    : Chart["payloads"][Prefix & keyof Chart["payloads"]];

/** The method of an event with a declared payload type. */
export interface EventMethod<Data> {
  /** Nobody can call this one. It keeps the machine a {@link QScxmlStateMachine}, whose methods take any data. */
  (this: never, data?: unknown): void;
  /** Queues the event. */
  (...data: DataArgument<Data>): void;
}

/** The members of {@link QScxmlStateMachine} whose types follow from the chart. */
export interface TypedStateMachine<Chart extends ChartNames> extends QScxmlStateMachine {
  /** Whether each state is active, by id. For a computed id, call {@link isActive}. */
  get states(): { readonly [Id in Chart["state"]]: boolean };

  /** A method for each event that the chart's transitions name. */
  get events(): {
    readonly [Name in Chart["event"]]: Name extends keyof DeclaredPayloads<Chart>
      ? EventMethod<DeclaredPayloads<Chart>[Name]>
      : (data?: unknown) => void;
  };

  /** A signal for each event that is sent with `type="qt:signal"`. */
  get signals(): {
    readonly [Name in keyof Chart["signals"] & string]: Signal<[data: PayloadOf<Chart, Name, Chart["signals"][Name]>]>;
  };

  /** Each invoked chart that has a `name`: its machine while it runs, else null. */
  get subMachines(): { readonly [Name in keyof Chart["children"] & string]: Chart["children"][Name] | null };

  /** Whether a state is active. A literal must be the id of a state. */
  isActive<Name extends string>(scxmlStateName: CheckedName<Name, Chart["state"]>): boolean;

  /** Calls a slot when a state is entered or left. A literal must be the id of a state. */
  connectToState<Receiver extends object, Name extends string = string>(
    scxmlStateName: CheckedName<Name, Chart["state"]>,
    ...target: ConnectArguments<[active: boolean], Receiver>
  ): Connection;

  /** Calls a slot when an event is queued whose payload is declared, or that the chart sends with parameters. */
  connectToEvent<Receiver extends object, Name extends (keyof Chart["payloads"] & string) | DeclaredName<Chart>>(
    scxmlEventSpec: Name | `${Name}.*`,
    ...target: ConnectArguments<[event: SentEvent<HeardData<Chart, NoInfer<Name>>>], Receiver>
  ): Connection;
  /** Calls a slot when an external event is queued. A literal must fit an event that the chart sends or takes. */
  connectToEvent<Receiver extends object, Spec extends string = string>(
    scxmlEventSpec: CheckedName<
      Spec,
      Chart["heard"] | `${Chart["heard"]}.*` | "*",
      Chart["descriptor"] | "error" | "done.invoke",
      "."
    >,
    ...target: ConnectArguments<[event: QScxmlEvent], Receiver>
  ): Connection;

  /** Queues a copy of `event` after its delay. */
  submitEvent(event: QScxmlEvent): void;
  /** Queues an external event. A literal must be matched by one of the chart's descriptors, and `data` must have the declared type. */
  submitEvent<Name extends string>(
    eventName: CheckedName<Name, Chart["descriptor"], Chart["descriptor"], Chart["boundary"]>,
    ...data: [keyof DeclaredPayloads<Chart>] extends [never]
      ? [data?: unknown]
      : DataArgument<PayloadOf<Chart, Name, unknown>>
  ): void;
}

/** The names that a state, a signal or an invoked chart cannot have as a member, since every machine has them. */
export type ReservedMemberName =
  | Exclude<keyof QScxmlStateMachine, YieldingName>
  | keyof typeof Object.prototype
  | `__${"proto" | `${"define" | "lookup"}${"Getter" | "Setter"}`}__`
  | "then";

/**
 * A member for each state, state signal, `qt:signal` and invoked chart. Of two with one name, the earlier in that list
 * gets it.
 */
export type ChartMembers<Chart extends ChartNames> = {
  readonly [Id in Exclude<Chart["state"], ReservedMemberName>]: boolean;
} & {
  readonly [Name in Exclude<`${Chart["state"]}Changed`, ReservedMemberName | Chart["state"]>]: Signal<
    [active: boolean]
  >;
} & Omit<TypedStateMachine<Chart>["signals"], ReservedMemberName | `${Chart["state"]}${"" | "Changed"}`> &
  Omit<
    TypedStateMachine<Chart>["subMachines"],
    ReservedMemberName | `${Chart["state"]}${"" | "Changed"}` | keyof Chart["signals"]
  >;

/** `Members`, of which those stay public that take the place of a protected method. A mapped type cannot say that. */
export type PublicMembers<Members> = Members &
  (Members extends {
    /** A state of that name. */
    timerEvent: infer Member;
  }
    ? {
        /** From the chart. */
        readonly timerEvent: Member;
      }
    : unknown) &
  (Members extends {
    /** A state of that name. */
    customEvent: infer Member;
  }
    ? {
        /** From the chart. */
        readonly customEvent: Member;
      }
    : unknown);

/** An instance of a class that `qscxmlc` has generated. */
export type CompiledStateMachine<Chart extends ChartNames> = TypedStateMachine<Chart> &
  PublicMembers<ChartMembers<Chart>>;

/** {@link QScxmlStateMachine} itself, with the type that it has as the base of a generated class. */
export type CompiledStateMachineClass<Chart extends ChartNames> = Omit<typeof QScxmlStateMachine, "prototype"> &
  (new (tableData: QScxmlTableData, parent?: QObject | null, options?: MachineOptions) => CompiledStateMachine<Chart>);
