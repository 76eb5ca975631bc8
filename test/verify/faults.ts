import { URN } from '../../src/scim/urns.js';
import { after, all, before, type Fault, instead } from './proxy.js';

const set = Object.assign;
const USER = '/Users/.+';

const status = (route, from, to) => after(route, (answer) => answer.status === from && set(answer, { status: to }));
const body = (route, change) => after(route, (answer) => answer.status < 300 && answer.body && change(answer.body));
const header = (route, name) => after(route, ({ headers }) => delete headers[name]);
const query = (changes, route = 'GET /Users') => before(route, ({ query }) => set(query, changes));
const filter = (from, to) => before('GET /.*', ({ query }) => set(query, { filter: query.filter?.replace(from, to) }));
const operation = (change) => before('PATCH .*', ({ body }) => body.Operations.forEach(change));
const scimType = (route) => after(route, ({ status, body }) => status >= 400 && set(body, { scimType: 'tooMany' }));
const forgetful = instead('PATCH .*', { status: 204 });
const unfiltered = query({ filter: undefined });
const removesAll = operation(
  (each) => /remove/i.test(each.op) && set(each, { path: each.path.split('[')[0], value: undefined }),
);
const addReplaces = operation((each) => set(each, { op: 'replace' }));

/** For each check, a fault that it must notice and a part of what it must say. */
export const FAULTS: Record<string, [Fault, string]> = {
  'discovery/config': [
    body('GET /ServiceProviderConfig', ({ bulk }) => delete bulk.maxOperations),
    'bulk.maxOperations',
  ],
  'discovery/resource-types': [
    body('GET /ResourceTypes', ({ Resources }) => delete Resources[1].endpoint),
    'no endpoint',
  ],
  'discovery/schemas': [
    body('GET /Schemas', ({ Resources }) => set(Resources[0].attributes[0], { type: 'text' })),
    '"text"',
  ],
  'discovery/complete': [
    body('GET /Schemas', ({ Resources }) => Resources.splice(0, 1, { id: 'urn:x' })),
    'not listed',
  ],
  'discovery/single': [instead('GET /ResourceTypes/.+', { status: 404 }), '404, not 200'],
  'discovery/filter': [query({ filter: undefined }, 'GET /Schemas'), '200, not 403'],

  'http/media-type': [after('GET /Users', ({ headers }) => set(headers, { 'content-type': 'text/html' })), 'text/html'],
  'http/anonymous': [status('GET /Users', 401, 200), 'Anyone'],
  'http/challenge': [header('GET /Users', 'www-authenticate'), 'WWW-Authenticate'],
  'http/not-found': [after(`GET ${USER}`, ({ body }) => set(body, { status: 404 })), 'not the string'],
  'http/bad-json': [status('POST /Users', 400, 500), '500, not 400'],
  'http/unknown-parameter': [
    after('GET /Users', (answer, { query }) => query.musterVerify && set(answer, { status: 400 })),
    '400',
  ],

  'crud/create': [before('POST /Users', ({ body }) => delete body.title), 'title is missing'],
  'crud/location': [header('POST /Users', 'location'), 'Location header is missing'],
  'crud/meta': [body(`GET ${USER}`, ({ meta }) => set(meta, { created: '2026-01-01' })), 'not a dateTime'],
  'crud/unicode': [before('POST /Users', ({ body }) => set(body.name, { familyName: 'M?ller' })), 'M?ller'],
  'crud/name-case': [before('POST /Users', ({ body }) => delete body.USERNAME), '400, not 201'],
  'crud/read-only': [after('POST /Users', (answer, { body }) => set(answer.body.meta, body.meta)), 'meta.created'],
  'crud/required': [before('POST /Users', ({ body }) => set(body, { userName: body.externalId })), '201, not 400'],
  'crud/wrong-type': [before('POST /Users', ({ body }) => set(body, { active: true })), '201, not 400'],
  'crud/duplicate': [
    before('POST /Users', ({ body }) => set(body, { userName: body.userName.replace('EX', 'X') })),
    '201, not 409',
  ],
  'crud/replace': [
    (call, next) => (call.method === 'PUT' ? { body: { ...call.body, id: call.path.slice(7) } } : next(call)),
    'Analyst',
  ],
  'crud/replace-null': [before('PUT .*', ({ body }) => set(body, { title: 'Analyst' })), 'should be gone'],
  'crud/replace-unknown': [before('PUT .*', (call) => set(call, { method: 'POST', path: '/Users' })), '201, not 404'],
  'crud/delete': [status('DELETE .*', 404, 204), '204, not 404'],
  'crud/name-reuse': [refusesSecondCreate(), '409, not 201'],
  'crud/group': [before('PUT /Groups/.+', ({ body }) => body.members.pop()), 'members is'],

  'resources/user': [body(`GET ${USER}`, (user) => set(user, { active: 'true' })), 'active is not of the type boolean'],
  'resources/group': [
    body('GET /Groups/.+', (group) => set(group, { members: group.members[0] })),
    'members is not a list',
  ],
  'resources/custom': [body('GET /Devices/.+', (device) => delete device.serial), 'serial is required'],
  'resources/existing': [body('GET /Users', ({ Resources }) => Resources[0].schemas.pop()), 'schemas lacks'],
  'resources/declared': [
    body('GET /Users', ({ Resources }) => set(Resources[0], { shoe: 42 })),
    'shoe is not declared',
  ],
  'resources/password': [
    after(`GET ${USER}`, ({ body }, { query }) => query.attributes && set(body, { password: 'x' })),
    'password',
  ],
  'resources/attributes': [query({ attributes: undefined }, `GET ${USER}`), 'should be gone'],
  'resources/sub-attribute': [
    before(`GET ${USER}`, ({ query }) => query.attributes && set(query, { attributes: 'name' })),
    'name is',
  ],
  'resources/excluded': [
    after(`GET ${USER}`, ({ body }, { query }) => query.excludedAttributes && delete body.id),
    'id is missing',
  ],
  'resources/attributes-on-write': [query({ attributes: undefined }, 'PUT .*'), 'should be gone'],

  'filters/eq': [unfiltered, 'but 1 match'],
  'filters/value-case': [filter('MUSTER', 'other'), 'was not returned'],
  'filters/case-exact': [filter(/".*"/, (text) => text.toLowerCase()), 'but 0 match'],
  'filters/name-case': [filter('USERNAME', 'nickName'), 'was not returned'],
  'filters/substrings': [filter(' sw ', ' co '), 'but 0 match'],
  'filters/literal': [filter('_q-', '-q-'), 'but 0 match'],
  'filters/escapes': [filter("'", "''"), 'was not returned'],
  'filters/ne': [filter(/ and .*/, ''), 'but 2 match'],
  'filters/order': [filter(' le ', ' lt '), 'was not returned'],
  'filters/dates': [filter(' lt ', ' gt '), 'but 0 match'],
  'filters/boolean': [filter('false', 'true'), 'was not returned'],
  'filters/present': [filter('title pr', 'id pr'), 'but 2 match'],
  'filters/logic': [filter(/^(u.* or .*) and/, '($1) and'), 'was not returned'],
  'filters/not': [filter(/not \((.*) or (.*)\)/, '(not ($1) or not ($2))'), 'but 1 match'],
  'filters/multi-valued': [filter(/emails.value (.*)/, 'emails[primary eq true and value $1]'), 'was not returned'],
  'filters/value-path': [filter(/emails\[(.*) and (.*)\]/, 'emails.$1 and emails.$2'), 'but 0 match'],
  'filters/core-urn': [filter(':userName', ':nickName'), 'was not returned'],
  'filters/extension': [filter(':department', ':division'), 'was not returned'],
  'filters/syntax': [unfiltered, '200, not 400'],
  'filters/boolean-order': [filter(' gt ', ' eq '), '200, not 400'],
  'filters/search': [before('POST /Users/.search', ({ body }) => delete body.filter), 'but 1 match'],

  'paging/count': [body('GET /Users', (list) => set(list, { totalResults: list.itemsPerPage })), 'totalResults is 2'],
  'paging/start-index': [query({ startIndex: undefined }), 'Place 2'],
  'paging/items-per-page': [
    after('GET /Users', ({ body }, { query }) => set(body, { itemsPerPage: +query.count })),
    'itemsPerPage is 3',
  ],
  'paging/count-zero': [
    before('GET /Users', ({ query }) => query.count === '0' && delete query.count),
    'The page holds',
  ],
  'paging/below-one': [
    before('GET /Users', ({ query }) => query.startIndex === '0' && set(query, { startIndex: 2 })),
    'starts with',
  ],
  'paging/past-the-end': [query({ startIndex: 1 }), 'never ends'],
  'paging/cursor': [query({ cursor: '' }), 'on two pages'],

  'sorting/ascending': [query({ sortBy: undefined }), 'the order is bob, cy, ann'],
  'sorting/descending': [query({ sortOrder: undefined }), 'the order is ann, bob, cy'],
  'sorting/sub-attribute': [query({ sortBy: 'userName' }), 'the order is cy, bob, ann'],
  'sorting/missing': [
    body('GET /Users', ({ Resources }) => Resources.unshift(Resources.pop())),
    'the order is cy, bob, ann',
  ],

  'patch/deactivate': [forgetful, 'active is true'],
  'patch/pathless': [
    before('PATCH .*', ({ body }) => body.Operations.push({ op: 'remove', path: 'name' })),
    'name is missing',
  ],
  'patch/complex': [
    before('PATCH .*', ({ body }) => body.Operations.unshift({ op: 'remove', path: 'name' })),
    'Lovelace',
  ],
  'patch/extension': [forgetful, 'Engines'],
  'patch/order': [before('PATCH .*', ({ body }) => body.Operations.reverse()), 'First'],
  'patch/path-case': [forgetful, 'Ada'],
  'patch/add': [addReplaces, 'emails is'],
  'patch/add-again': [body(`GET ${USER}`, ({ emails }) => emails.push(emails[1])), 'emails is'],
  'patch/primary': [body(`GET ${USER}`, ({ emails }) => set(emails[0], { primary: true })), 'emails is'],
  'patch/replace-filtered': [operation((each) => set(each, { path: 'emails[type pr].value' })), 'emails is'],
  'patch/remove': [forgetful, 'should be gone'],
  'patch/remove-filtered': [removesAll, 'emails is missing'],
  'patch/no-path': [scimType('PATCH .*'), 'not "noTarget"'],
  'patch/no-match': [forgetful, '204, not 400'],
  'patch/required': [scimType('PATCH .*'), 'not "mutability"'],
  'patch/read-only': [forgetful, '204, not 400'],
  'patch/atomic': [
    all(
      status('PATCH .*', 200, 400),
      before('PATCH .*', ({ body }) => body.Operations.pop()),
    ),
    'Countess',
  ],
  'patch/attributes': [status('PATCH .*', 200, 204), '204, not 200'],
  'patch/add-member': [addReplaces, 'members is'],
  'patch/remove-member': [removesAll, 'members is []'],
  'patch/remove-stranger': [instead('PATCH .*', { status: 400 }), '400, not 200'],
  'patch/remove-members': [forgetful, 'should be gone'],
  'patch/replace-members': [operation((each) => set(each, { op: 'add' })), 'members is'],

  'etags/header': [body(`GET ${USER}`, ({ meta }) => set(meta, { version: '1' })), 'meta.version is "1"'],
  'etags/changes': [after(`GET ${USER}`, ({ headers }) => set(headers, { etag: '"x"' })), 'the same'],
  'etags/not-modified': [before('GET .*', ({ headers }) => delete headers['if-none-match']), '200, not 304'],
  'etags/current': [before('PUT .*', ({ headers }) => set(headers, { 'if-match': '"x"' })), '412, not 200'],
  'etags/stale': [before('PATCH .*', ({ headers }) => delete headers['if-match']), '200, not 412'],

  'bulk/create': [body('POST /Bulk', ({ Operations }) => delete Operations[0].location), 'no location'],
  'bulk/reference': [before('POST /Bulk', ({ body }) => delete body.Operations[1].data.members), 'members is []'],
  'bulk/partial-failure': [before('POST /Bulk', ({ body }) => set(body, { failOnErrors: 1 })), 'Analyst'],
  'bulk/fail-on-errors': [before('POST /Bulk', ({ body }) => delete body.failOnErrors), 'Countess'],
  'bulk/limit': [body('GET /ServiceProviderConfig', ({ bulk }) => set(bulk, { maxOperations: 5 })), '200, not 413'],

  'entra/connection': [status('GET /Groups', 200, 404), '404, not 200'],
  'entra/create': [
    after(
      'POST /Users',
      (answer, { headers }) => /charset/.test(`${headers['content-type']}`) && set(answer, { status: 415 }),
    ),
    '415',
  ],
  'entra/match-by-email': [filter('"work"', '"home"'), 'was not returned'],
  'entra/update': [forgetful, 'Lovelace'],
  'entra/dotted-keys': [operation(({ value }) => delete value['name.familyName']), 'Lovelace'],
  'entra/new-element': [forgetful, 'emails is'],
  'entra/manager': [
    body(`GET ${USER}`, (user) => set(user, { [URN.enterpriseUser]: { manager: 'id' } })),
    '"manager":"id"',
  ],
  'entra/disable': [operation((each) => set(each, { value: Boolean(each.value) })), 'active is true'],
  'entra/disabled-is-found': [filter(/$/, ' and active eq true'), 'was not returned'],
  'entra/create-group': [status('POST /Groups', 201, 500), '500, not 201'],
  'entra/find-group': [query({ excludedAttributes: undefined }, 'GET /Groups'), 'should be gone'],
  'entra/probe-member': [filter(/ and .*/, ''), 'but 0 match'],
  'entra/members': [removesAll, 'members is []'],

  'okta/connection': [body('GET /Users', (list) => set(list, { startIndex: '1' })), 'startIndex is "1"'],
  'okta/create': [after('POST /Users', (answer) => delete answer.body), 'not a JSON object'],
  'okta/update': [before('PUT .*', ({ body }) => delete body.active), 'active is true'],
  'okta/deactivate': [operation(({ value }) => set(value, { active: false })), 'active is false'],
  'okta/rename-group': [forgetful, 'displayName is'],
  'okta/members': [(call, next) => (call.text.includes('"value":[]') ? { status: 204 } : next(call)), 'should be gone'],
  'okta/delete-group': [status('DELETE /Groups/.+', 204, 200), '200, not 204'],
};

function refusesSecondCreate(): Fault {
  let creates = 0;
  return (call, next) => (call.method === 'POST' && creates++ > 0 ? { status: 409 } : next(call));
}
