export const caught = (handler) => (request, response, next) =>
  handler(request, response).catch(next);

export const removeUser = caught(async (request, response) => {
  response.json(`removed ${request.params.id}`);
});
