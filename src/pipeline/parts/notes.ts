import { Dictionaries } from '../../arrow/dictionary.js';
import { decodeNotes, NoteLog, type Notes, type NotesBlock } from '../../arrow/notes.js';
import { decodeSchema } from '../../arrow/schema-reader.js';
import { ByteReader } from '../../bytes/reader.js';

type Note = Notes['changes'][number] | Notes['twins'][number];

/** Deals an input's notes out to its parts. Each starts with the dictionaries as they stand at its first row. */
export class PartNotes {
  private readonly log: Pick<NoteLog, 'take'>;
  private readonly dictionaries: Dictionaries;
  private waiting: Note[] = [];
  private start = 0;

  constructor(log: Pick<NoteLog, 'take'>, schema: Uint8Array) {
    this.log = log;
    this.dictionaries = new Dictionaries(decodeSchema(schema).fields);
  }

  /** Those of the next part, which ends before row `end` of the input. */
  takeUpTo(end: number): NotesBlock[] {
    const { dictionaries, start } = this;
    const logged = this.log.take().map(({ payload }) => decodeNotes(new ByteReader(payload), dictionaries));
    const notes = this.waiting.concat(...logged.flatMap(({ changes, twins }) => [changes, twins]));
    notes.sort((left, right) => left.row - right.row);
    const isOpening = (note: Note): boolean => 'id' in note && note.row <= start;
    for (const note of notes.filter(isOpening)) if ('id' in note) dictionaries.withId(note.id).apply(note);

    const own = new NoteLog();
    for (const [id, { entries }] of dictionaries) own.addChange({ id, delta: false, entries });
    let row = start;
    for (const note of notes.filter((other) => other.row < end && !isOpening(other))) {
      own.advance(note.row - row, 'id' in note ? [] : [{ ...note, row: note.row - row }]);
      row = note.row;
      if (!('id' in note)) continue;
      own.addChange(note);
      dictionaries.withId(note.id).apply(note);
    }
    own.advance(end - row);
    [this.waiting, this.start] = [notes.filter((note) => note.row >= end && !isOpening(note)), end];
    return own.take();
  }
}
