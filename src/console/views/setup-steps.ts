// The labels follow each provider's published documentation. Text between asterisks is one of its own labels.

export interface Guide {
  readonly name: string;
  readonly offersOAuth: boolean;
  /** What the provider calls the two values. */
  readonly urlLabel: string;
  readonly tokenLabel: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export const GUIDES: Readonly<Record<string, Guide>> = {
  entra: {
    name: 'Entra ID',
    offersOAuth: true,
    urlLabel: 'Tenant URL',
    tokenLabel: 'Secret token',
    before: [
      'In the Entra admin centre, open *Enterprise applications → New application → Create your own application*, and choose the non-gallery option.',
      'Open *Provisioning*, and add a configuration.',
    ],
    after: [
      'Choose *Test connection*, and save.',
      'Under *Users and groups*, assign the people and groups to provision.',
      'Try one person with *Provision on demand*, then choose *Start provisioning*.',
    ],
  },
  okta: {
    name: 'Okta',
    offersOAuth: false,
    urlLabel: 'SCIM connector base URL',
    tokenLabel: 'Bearer token',
    before: [
      'In the Admin Console, open *Applications → Create App Integration*, and make a SAML or SWA integration.',
      'On its *General* tab, set *Provisioning* to SCIM.',
      'On the *Provisioning* tab, enter userName as *Unique identifier field for users*, and choose *HTTP Header* as the authentication mode.',
      'Select *Push New Users*, *Push Profile Updates* and *Push Groups*.',
    ],
    after: [
      'Test the configuration, and save.',
      'Under *To App*, enable *Create Users*, *Update User Attributes* and *Deactivate Users*. Without the last one, people who leave stay active.',
      'Assign people under *Assignments*, and choose groups under *Push Groups*.',
    ],
  },
  other: {
    name: 'Another provider',
    offersOAuth: true,
    urlLabel: 'SCIM base URL',
    tokenLabel: 'Bearer token',
    before: [
      'In your provider, add an application with SCIM 2.0 provisioning.',
      'If it asks what identifies a user, answer userName.',
    ],
    after: [
      'Test the connection, and save.',
      'Turn on creating, updating and deactivating users, and assign people and groups.',
    ],
  },
};
