// Written by `npm run generate` from languages/en.json. Change it there.

type Sentence<Texts extends string, Counts extends string = never> = (
  values: Record<Texts, string> & Record<Counts, number>,
) => string;

export interface Messages {
  common: {
    testServer: string;
    pageTitle: Sentence<'title' | 'brand'>;
    titleWithError: Sentence<'title'>;
    loginWith: Sentence<'brand'>;
    sections: string;
    admin: string;
    signOut: string;
    save: string;
    none: string;
    copy: string;
    copied: string;
    cancel: string;
    tryAgain: string;
    optional: string;
    opensNewTab: string;
    dropped: string;
    checkFields: string;
    slowed: {
      seconds: Sentence<never, 'count'>;
      minutes: Sentence<never, 'count'>;
    };
    console: string;
    language: string;
    changeLanguage: string;
    terms: string;
    privacy: string;
    help: string;
  };
  fields: {
    name: string;
    email: string;
    password: string;
    newPassword: string;
    wrongPassword: string;
    postalCode: string;
    show: string;
    hide: string;
    passwordHint: Sentence<never, 'min'>;
    problems: {
      nameMissing: string;
      emailMissing: string;
      emailMalformed: string;
      emailTooLong: Sentence<never, 'max'>;
      emailTaken: string;
      tooLong: Sentence<never, 'max'>;
      passwordTooShort: Sentence<never, 'min'>;
      passwordTooLong: Sentence<never, 'max'>;
      passwordCommon: string;
    };
  };
  signIn: {
    title: string;
    submit: string;
    continueTo: Sentence<'app'>;
    cancel: Sentence<'app'>;
    sections: {
      admin: string;
      code: string;
      account: string;
      ap: string;
      console: string;
      again: string;
    };
    remember: string;
    rememberHint: string;
    newHere: Sentence<'brand'>;
    pickUser: string;
    forgot: string;
    createAccount: string;
    incomplete: string;
    refused: string;
    disabled: string;
  };
  signUp: {
    title: string;
    submit: string;
    haveAccount: string;
    terms: Sentence<'brand'>;
  };
  consent: {
    title: Sentence<'app'>;
    titleForMore: Sentence<'app'>;
    madeBy: Sentence<'company'>;
    scopes: {
      profile: string;
      userId: string;
      postalCode: string;
      email: string;
      offlineAccess: string;
    };
    notGiven: string;
    returnsTo: {
      site: Sentence<'place'>;
      computer: Sentence<'place'>;
      app: Sentence<'place'>;
    };
    forApis: Sentence<'apis'>;
    verifiedBy: Sentence<'brand'>;
    notVerified: string;
    anyName: string;
    vouchedBy: Sentence<'host'>;
    unvouched: string;
    returnsLocally: string;
    withUsername: string;
    withUsernameAndPicture: string;
    saysApp: Sentence<'app'>;
    assistants: {
      alexa: string;
      googleHome: string;
    };
    notAdmittedTitle: Sentence<'app'>;
    notAdmittedLead: string;
    backTo: Sentence<'app'>;
    privacy: Sentence<'app'>;
    allow: string;
    signedInAs: Sentence<'email'>;
    signInAs: Sentence<'email'>;
    switchAccount: string;
    acknowledgeTitle: Sentence<'app'>;
    acknowledgeLead: string;
    continue: string;
  };
  popup: {
    title: Sentence<'app'>;
    postLead: string;
    lead: string;
  };
  device: {
    title: string;
    lead: string;
    checkLead: string;
    label: string;
    problems: {
      malformed: string;
      unknown: string;
      expired: string;
      used: string;
    };
    approveTitle: Sentence<'app'>;
    onlyIfShown: Sentence<'code'>;
    warning: string;
    deny: string;
    another: string;
    outcomes: {
      allowed: {
        title: string;
        lead: Sentence<'app'>;
      };
      denied: {
        title: string;
        lead: Sentence<'app'>;
      };
      expired: {
        title: string;
        lead: string;
      };
    };
  };
  factors: {
    needsVerifiedAddress: string;
    passkeys: string;
    passkeysLead: string;
    usePasskey: string;
    addPasskey: string;
    createPasskey: string;
    passkeyName: string;
    passkeyNameHint: string;
    unnamedPasskey: string;
    rename: string;
    passkeyDetail: {
      used: Sentence<'added' | 'used'>;
      unused: Sentence<'added'>;
    };
    withoutPasskeys: string;
    passkeyCancelled: string;
    passkeyExists: string;
    passkeyRefused: string;
    notAdded: {
      refused: string;
      tooMany: Sentence<never, 'max'>;
    };
    afterReset: string;
    reviewPasskeys: string;
    authenticator: string;
    authenticatorLead: string;
    setUp: string;
    setUpTitle: string;
    setUpLead: string;
    qrCode: string;
    byHand: string;
    turnOn: string;
    turnOff: string;
    isOn: string;
    manage: string;
    codesLeft: Sentence<never, 'count'>;
    newCodes: string;
    recoveryTitle: string;
    recoveryLead: string;
    saved: string;
    codeTitle: string;
    codeLead: string;
    code: string;
    codeHint: string;
    otherWaysIn: string;
    wrongCode: string;
  };
  logout: {
    title: Sentence<'brand'>;
    othersStay: string;
    stay: string;
    done: string;
  };
  outside: {
    continueWith: Sentence<'provider'>;
    goHome: string;
    linkLead: string;
    problems: {
      expired: {
        title: string;
        advice: string;
      };
      used: {
        title: string;
        advice: string;
      };
      otherBrowser: {
        title: string;
        advice: string;
      };
      changed: {
        title: string;
        advice: string;
      };
      disabled: {
        title: string;
        advice: string;
      };
      rejected: {
        title: string;
        advice: Sentence<'place'>;
      };
      tooOld: {
        title: string;
        advice: Sentence<'place'>;
      };
      signUpClosed: {
        title: string;
        advice: Sentence<'place'>;
      };
      accountTaken: {
        title: string;
        advice: Sentence<'place'>;
      };
      providerDown: {
        title: Sentence<'place'>;
        advice: string;
      };
      providerRefused: {
        title: Sentence<'place'>;
        advice: string;
      };
    };
    providers: string;
    providersLead: string;
    linkedSince: Sentence<'date'>;
    notLinked: string;
    link: string;
    unlink: string;
    lastWayIn: string;
    fixed: string;
    taken: Sentence<'provider'>;
    afterReset: string;
    review: string;
  };
  links: {
    backToSignIn: string;
    forgotTitle: string;
    forgotLead: string;
    sendLink: string;
    enoughMail: {
      seconds: Sentence<never, 'count'>;
      minutes: Sentence<never, 'count'>;
    };
    checkMail: string;
    checkSpam: string;
    resetSent: Sentence<'email'>;
    signUpSent: Sentence<'email'>;
    verifyFirst: Sentence<'email'>;
    resetTitle: string;
    resetLead: Sentence<'email'>;
    removeApps: string;
    removeAppsHint: string;
    appsWillBeRemoved: string;
    savePassword: string;
    confirmTitle: string;
    confirmPasswordHint: string;
    confirm: string;
    deadTitle: string;
    deadLead: string;
    startedElsewhere: string;
    goToSite: Sentence<'app'>;
    outcomes: {
      reset: {
        title: string;
        lead: string;
      };
      resetAndRemoved: {
        title: string;
        lead: string;
      };
      verified: {
        title: string;
        lead: string;
      };
      created: {
        title: string;
        lead: string;
      };
    };
  };
  home: {
    lead: string;
    account: string;
    device: string;
    console: string;
  };
  account: {
    title: string;
    tabs: {
      profile: string;
      security: string;
      apps: string;
    };
    details: string;
    detailsLead: string;
    keptElsewhere: string;
    keptElsewhereTitle: string;
    keptElsewhereLead: string;
    goToSettings: string;
    email: string;
    confirmed: string;
    unconfirmed: string;
    unconfirmedLead: string;
    resend: string;
    change: string;
    changeEmail: string;
    changeEmailLead: string;
    newEmail: string;
    sameEmail: string;
    data: string;
    download: string;
    downloadTitle: string;
    downloadLead: string;
    downloadNow: string;
    delete: string;
    deleteShort: string;
    deleteLead: string;
    deleteWarning: string;
    deleteOnlyHere: string;
    deleteSubmit: string;
    lastAdmin: string;
    lastMember: Sentence<'companies'>;
    deleted: {
      title: string;
      lead: string;
    };
    signingIn: string;
    passwordLead: string;
    changePassword: string;
    currentPassword: string;
    browsers: string;
    browsersLead: string;
    thisBrowser: string;
    browserName: Sentence<'browser' | 'system'>;
    browserDetail: Sentence<'time' | 'address'>;
    signOutOthers: string;
    appsLead: string;
    noApps: string;
    appDetail: Sentence<'company' | 'date'>;
    mayRead: string;
    remove: string;
    unknownBrowser: string;
    unknownBrowserOn: Sentence<'system'>;
    lastUsed: Sentence<'date'>;
    noUse: string;
    optionalAccess: string;
    withdraw: string;
    withdrawSubject: Sentence<'access' | 'app'>;
    notOptional: string;
    appDetailUnvouched: Sentence<'date'>;
  };
  done: {
    saved: string;
    linkSent: string;
    newEmailSent: string;
    passwordChanged: string;
    passkeyAdded: string;
    passkeyRemoved: string;
    providerLinked: string;
    providerUnlinked: string;
    authenticatorOff: string;
    signedOut: string;
    appRemoved: string;
    scopeWithdrawn: string;
  };
  problems: {
    requestId: Sentence<'id'>;
    notFound: {
      title: string;
      advice: string;
    };
    lostJourney: {
      title: string;
      advice: string;
    };
    foreignForm: {
      title: string;
      advice: string;
    };
    otherAddress: {
      banner: string;
      title: string;
      advice: Sentence<'url'>;
      goOn: Sentence<'host'>;
    };
    accessEnded: {
      title: string;
      advice: string;
    };
    signUpClosed: {
      title: string;
      advice: string;
    };
    addressTaken: {
      title: string;
      advice: string;
    };
    notRedirected: {
      title: string;
      advice: Sentence<'app'>;
      goOn: {
        site: Sentence<'place'>;
        computer: Sentence<'place'>;
        app: Sentence<'place'>;
      };
    };
    tooLarge: {
      title: string;
      advice: string;
    };
    unreadable: {
      title: string;
      advice: string;
    };
    fault: {
      title: string;
      advice: string;
    };
    badLogout: {
      title: string;
      advice: string;
    };
    noDestination: {
      title: string;
      advice: string;
      forDeveloper: string;
    };
  };
  mail: {
    verifyEmail: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    confirmNewEmail: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    finishSignUp: {
      subject: Sentence<'brand'>;
      body: string;
      action: string;
      note: string;
    };
    resetPassword: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    alreadyRegistered: {
      subject: Sentence<'brand'>;
      body: string;
      action: string;
      note: string;
    };
    addressTaken: {
      subject: string;
      body: Sentence<'brand'>;
      note: string;
    };
    passwordChanged: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    emailChanged: {
      subject: string;
      body: Sentence<'brand' | 'newEmail'>;
      note: string;
    };
    passkeyAdded: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    passkeyRemoved: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    authenticatorAdded: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    authenticatorRemoved: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    recoveryCodesRenewed: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    recoveryCodeUsed: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    providerLinked: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    providerUnlinked: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    wrongCodes: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    wrongCodesAtReset: {
      subject: string;
      body: Sentence<'brand'>;
      note: string;
    };
    invitation: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    noticesOff: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    operatorsNoticesOff: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    reviewAsked: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    reviewApproved: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    reviewPartlyApproved: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    reviewDeclined: {
      subject: string;
      body: Sentence<'brand'>;
      action: string;
      note: string;
    };
    accountDeleted: {
      subject: string;
      body: Sentence<'brand'>;
      note: string;
    };
    reviewerWrote: string;
  };
}
