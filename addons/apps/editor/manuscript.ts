import type { Html } from 'mortise/addons/portal';

export interface Wording {
  readonly title: string;
  readonly summary: string;
  readonly body: string;
}

/** A text as an editor finds it: the shared draft if there is one, or else what was last published, or nothing. */
export interface Manuscript extends Wording {
  /** Changes with every save, by anyone. */
  readonly revision: string;
  readonly lang: string | null;
  readonly draft?: {
    readonly savedBy: string;
    readonly savedByName: string;
    readonly date: string | number;
    readonly canDiscard: boolean;
  };
  /** Where a new draft of it would go, should the text be deleted while someone is writing. */
  readonly placeId: string | number;
  readonly placeName: string;
  readonly heading: string;
  readonly finishLabel: string;
  readonly maxSummary: number;
  readonly editorUrl: string;
  readonly exitUrl: string;
  /** Controls for its banner and attachments. */
  readonly files?: Html;
}
