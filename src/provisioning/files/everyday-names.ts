// The headers that people and their tools write. Letter case, spaces and punctuation do not count, so "Given Name"
// and "cost_center" find their attributes without being listed.

export const MAIN_EMAIL = 'emails[type eq "work" and primary eq true].value';
const ADDRESS = 'addresses[type eq "work"]';

export const USER_HEADERS: Readonly<Record<string, string>> = {
  userName: 'user, login, login name, logon name, user login, user principal name, upn, account name, sign-in name',
  [MAIN_EMAIL]: 'email, email address, mail, work email, primary email, business email, user email, email 1',
  'emails[type eq "home"].value': 'home email, personal email, private email',
  'emails[type eq "other"].value': 'other email, second email, secondary email, alternate email, email 2',
  'name.givenName': 'first name, first, forename, given names',
  'name.familyName': 'last name, last, surname',
  'name.middleName': 'middle',
  'name.formatted': 'full name',
  'name.honorificPrefix': 'prefix, salutation',
  'name.honorificSuffix': 'suffix',
  displayName: 'name',
  nickName: 'preferred name',
  title: 'job title, position, employee title',
  userType: 'employee type, employment type',
  preferredLanguage: 'language',
  active: 'is active, enabled, is enabled, account enabled, status, account status, user status, employment status',
  password: 'initial password',
  'phoneNumbers[type eq "work"].value':
    'phone, phone number, telephone, telephone number, tel, work phone, office phone, business phone, primary phone',
  'phoneNumbers[type eq "mobile"].value': 'mobile, mobile phone, mobile number, cell, cell phone',
  'phoneNumbers[type eq "home"].value': 'home phone',
  'phoneNumbers[type eq "fax"].value': 'fax, fax number',
  [`${ADDRESS}.formatted`]: 'address, work address',
  [`${ADDRESS}.streetAddress`]: 'street, street address',
  [`${ADDRESS}.locality`]: 'city, town, locality',
  [`${ADDRESS}.region`]: 'state, province, state or province, region',
  [`${ADDRESS}.postalCode`]: 'postal code, postcode, zip, zip code, zip or postal code',
  [`${ADDRESS}.country`]: 'country, country code, country or region',
  roles: 'role',
  groups: 'group, member of, group names, group memberships',
  employeeNumber: 'employee id, employee no, employee #, staff number, staff id, personnel number',
  costCenter: 'cost centre',
  organization: 'organisation, company, company name',
  department: 'dept',
  manager: 'manager email, manager user name, manager id, line manager, reports to, supervisor',
};

/** Headers that say the opposite of `active`. */
export const INACTIVE_HEADERS = 'inactive, disabled, is disabled, deactivated, suspended, blocked, block sign in';

export const GROUP_HEADERS: Readonly<Record<string, string>> = {
  displayName: 'name, group, group name',
  members: 'member, group members, users',
};

/** Also without what templates add, such as "(optional)" and "[Required]". */
export function keyOf(header: string): string {
  return header
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\b(required|optional|read only|upload only)\b(?=\W*$)/, '')
    .replace(/[^\p{L}\p{N}#]/gu, '');
}
