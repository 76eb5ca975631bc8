import { URN } from '../../src/scim/urns.js';

export const HR = 'urn:example:params:scim:schemas:extension:hr:2.0:User';

const required = (name: string, rest = {}) => ({ name, required: true, ...rest });

export const devices = {
  name: 'devices.json',
  content: [
    { id: 'urn:example:Device', attributes: [required('serial', { uniqueness: 'server' }), { name: 'model' }] },
    { name: 'Device', endpoint: '/Devices', schema: 'urn:example:Device' },
  ],
};

/** Every user must have an extension with these attributes. */
export function demanding(attributes: { name: string }[]) {
  const schemaExtensions = [{ schema: URN.enterpriseUser }, { schema: HR, required: true }];
  return {
    name: 'hr.json',
    content: [
      { id: HR, attributes: attributes.map(({ name, ...rest }) => required(name, rest)) },
      { name: 'User', endpoint: '/Users', schema: URN.user, schemaExtensions },
    ],
  };
}
