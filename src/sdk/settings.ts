const script = (document.currentScript ?? document.querySelector('script[src*="/sdk/login1.js"]')) as HTMLScriptElement;

/** The provider's public URL, with its path, taken from where this script was loaded. */
export const providerUrl: string = script.src.replace(/\/sdk\/login1\.js([?#].*)?$/, '');

export interface Settings {
  clientId: string;
  useCookie: boolean;
  siteDomain: string;
}

export const settings: Settings = { clientId: '', useCookie: false, siteDomain: '' };
