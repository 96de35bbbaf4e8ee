import { component, ComponentPlugin } from 'mortise';
import type { Reply, RestRequest } from 'mortise/addons/rest';
import type { ProviderSession } from './logins.js';

/** What the sign-in page shows. No text in it is escaped yet. */
export interface SignInForm {
  /** Where to post `username`, `password`, `initialURI` and, to stay signed in, `rememberme`. */
  readonly action: string;
  readonly initialURI: string;
  /** What was typed in the attempt that failed. */
  readonly userName: string;
  readonly error?: 'failed' | 'throttled';
  /** The error, in English. */
  readonly message?: string;
  /** A link to sign in through the outside provider instead. */
  readonly provider?: { readonly label: string; readonly url: string };
}

/** Gives the sign-in page its look. */
@component('mortise.organization.SignInView')
export abstract class SignInView extends ComponentPlugin {
  /** A whole HTML document. */
  abstract render(form: SignInForm, request: RestRequest): string | Promise<string>;
}

/** An outside party that vouches for users. Its own routes end by calling `SignInService.signIn`. */
@component('mortise.organization.SignInProvider')
export abstract class SignInProvider extends ComponentPlugin {
  /** The text of the form's link to it. */
  abstract readonly label: string;
  /** Whether anonymous visitors go straight to it. The form then stays at `/portal/login?local=true`. */
  abstract readonly replacesForm: boolean;

  /** Where signing in begins. `returnTo` is a path on this site. */
  abstract signInUrl(returnTo: string, request: RestRequest): string;

  /** What to answer the browser once a login that it vouched for has ended here. Nothing: the home page. */
  signOut?(session: ProviderSession, request: RestRequest): Promise<Reply | undefined>;
}
